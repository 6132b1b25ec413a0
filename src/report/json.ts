import { toJson } from './escape';
import { allFindings, type RunReport } from './model';
import { summaryOf } from './summary';

export function formatJson(report: RunReport): string {
  const findings = allFindings(report).map((finding) => {
    const { path, line, column, endLine, endColumn, rule, message, test, fixable, related } =
      finding;
    const level = finding.isWarning ? 'warning' : undefined;
    return { path, line, column, endLine, endColumn, rule, level, message, test, fixable, related };
  });
  return toJson({ version: 1, findings, summary: summaryOf(report) });
}
