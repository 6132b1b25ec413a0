import { version } from '../../package.json';
import type { Range } from '../lint/api';
import { RULE_NAMES, RULES } from '../rules/registry';
import { toJson } from './escape';
import { fingerprinter } from './fingerprints';
import { lineHasher } from './line-hashes';
import { levelOf, textOfReport, type FileReport, type RunReport } from './model';
import { repositoryPath } from './repository-path';
import { explainInMarkdown, explainInText } from './rule-help';

export function formatSarif(report: RunReport): string {
  const rules = RULES.map((rule) => ({
    id: rule.name,
    shortDescription: message(rule.summary),
    fullDescription: message(rule.explanation.split('\n\n')[0]),
    help: { ...message(explainInText(rule)), markdown: message(explainInMarkdown(rule)).text },
    defaultConfiguration: { level: 'error', enabled: rule.isDefault },
  }));
  const results = report.files.flatMap((file) => resultsOf(file, report));
  const invocation = {
    executionSuccessful: report.errors.length === 0,
    toolExecutionNotifications: report.errors.map((error) => ({
      level: 'error',
      message: message(error),
    })),
  };
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'chainlint', version, rules } },
        invocations: [invocation],
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  });
}

function resultsOf(file: FileReport, report: RunReport): object[] {
  const { path, findings } = file;
  if (findings.length === 0) return [];
  const uri = repositoryPath(path, report).split('/').map(encodeURIComponent).join('/');
  const fingerprint = fingerprinter();
  const lineHash = lineHasher(textOfReport(file));
  const locationOf = ({ line, column, endLine, endColumn }: Range): object => ({
    physicalLocation: {
      artifactLocation: { uri },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  });
  return findings.map((finding) => {
    const { rule, line, related } = finding;
    return {
      ruleId: rule,
      ruleIndex: RULE_NAMES.indexOf(rule),
      level: levelOf(finding),
      message: message(finding.message),
      locations: [locationOf(finding)],
      relatedLocations: related && [
        { id: 1, ...locationOf(related), message: message(related.message) },
      ],
      partialFingerprints: {
        'chainlint/v1': fingerprint(uri, finding),
        primaryLocationLineHash: lineHash(line),
      },
    };
  });
}

/** Single braces mark placeholders in SARIF. */
function message(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, '$&$&') };
}
