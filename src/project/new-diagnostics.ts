// What is left to repair, or to show in an editor, once old findings are set aside.
import { realPath } from '../files/real-path';
import type { Diagnostic } from '../lint/diagnostic';
import type { Analysis } from '../lint/linter';
import { toFileReport } from '../report/model';
import { newFindings, type OldFinding } from './old-findings';
import { matchRecords, type BaselineEntry } from './records';

/** Those that neither a baseline's `entries` record, nor a revision had. */
export function newDiagnostics(
  analysis: Analysis,
  entries: readonly BaselineEntry[],
  oldFindings: readonly OldFinding[] = [],
): readonly Diagnostic[] {
  if (entries.length + oldFindings.length === 0) return analysis.diagnostics;
  const report = toFileReport(analysis, realPath(analysis.file.path), false);
  const unrecorded = new Set(matchRecords(report, entries).fresh);
  const fresh = newFindings(
    report,
    oldFindings.filter(({ path }) => path === report.path),
  );
  return analysis.diagnostics.filter(
    (_, index) => unrecorded.has(report.findings[index]) && fresh.has(report.findings[index]),
  );
}
