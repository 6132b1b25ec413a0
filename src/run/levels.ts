// Marks the findings that are warnings. This comes after the cache, so outcomes carry no levels.
import { resolveSettings, warningRules } from '../lint/settings';
import { sectionsFor, type Project } from '../project/project';
import type { FileReport } from '../report/model';
import type { Job, Outcome } from './job';

/** A finding in a library is a warning if its settings say so, or those of the script that calls it. */
export function withLevels(outcome: Outcome, { layers }: Job, project: Project): Outcome {
  const { report, libraries } = outcome;
  if (!report?.findings.length && libraries.length === 0) return outcome;
  const warned = warningRules(layers);
  return {
    ...outcome,
    report: report && markWarnings(report, warned),
    libraries: libraries.map((library) => markWarnings(byOwnSettings(library, project), warned)),
  };
}

/** The scripts that call a library choose the rules, but its own settings can tone them down. */
function byOwnSettings(library: FileReport, project: Project): FileReport {
  const { config, layers } = project.setupFor(library.path);
  if (config.ignores(library.path)) return { ...library, findings: [] };
  const disabled = sectionsFor(library.path, config).flatMap(({ matches, layer }) =>
    matches ? (layer.disable ?? []) : [],
  );
  if (disabled.length === 0) return markWarnings(library, warningRules(layers));
  const { rules } = resolveSettings(layers);
  const findings = library.findings.filter(
    ({ rule }) => rules.has(rule) || !(disabled.includes(rule) || disabled.includes('all')),
  );
  return markWarnings({ ...library, findings }, warningRules(layers));
}

function markWarnings(report: FileReport, rules: ReadonlySet<string>): FileReport {
  if (!report.findings.some(({ rule }) => rules.has(rule))) return report;
  const findings = report.findings.map((finding) =>
    rules.has(finding.rule) ? { ...finding, isWarning: true } : finding,
  );
  return { ...report, findings };
}
