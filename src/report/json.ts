import { toJson } from './escape';
import type { RunReport } from './model';

export function formatJson(report: RunReport): string {
  const findings = report.files.flatMap(({ path, findings }) =>
    findings.map(({ line, column, endLine, endColumn, rule, message, test, fixable, related }) => ({
      path,
      line,
      column,
      endLine,
      endColumn,
      rule,
      message,
      test,
      fixable,
      related,
    })),
  );
  return toJson({
    version: 1,
    findings,
    summary: { scripts: report.scripts, tests: report.tests, findings: findings.length },
  });
}
