import { realPath } from '../files/real-path';
import type { FileReport, LocatedFinding } from '../report/model';
import { portablePath } from '../support/portable-path';
import type { Outcome } from './job';

/** One report a file: the scripts in their order, then the libraries that were not among them. */
export function mergeReports(outcomes: readonly Outcome[]): FileReport[] {
  const reports = outcomes.flatMap(({ report }) => report ?? []);
  const libraries = new Set(outcomes.flatMap((outcome) => outcome.libraries));
  if (libraries.size === 0) return reports;
  const byRealPath = new Map(reports.map((report) => [realPath(report.path), report]));
  for (const library of libraries) {
    const known = byRealPath.get(library.path) ?? {
      ...library,
      path: portablePath(library.path),
      findings: [],
    };
    byRealPath.set(library.path, {
      ...known,
      text: known.text || library.text,
      findings: union(known.findings, library.findings),
    });
  }
  return [...byRealPath.values()];
}

/** Many scripts call the same helper, and each reports it. It is an error if it is one for any. */
function union(
  known: readonly LocatedFinding[],
  more: readonly LocatedFinding[],
): LocatedFinding[] {
  const keyOf = ({ rule, line, endLine, endColumn }: LocatedFinding): string =>
    `${rule} ${line} ${endLine} ${endColumn}`;
  const errors = new Set(more.filter(({ isWarning }) => !isWarning).map(keyOf));
  const kept = known.filter((finding) => !finding.isWarning || !errors.has(keyOf(finding)));
  const keys = new Set(kept.map(keyOf));
  return [...kept, ...more.filter((finding) => !keys.has(keyOf(finding)))].sort(
    (left, right) => left.end - right.end,
  );
}
