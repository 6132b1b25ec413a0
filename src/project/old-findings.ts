// Telling new findings from those that a revision had.
import { realPath } from '../files/real-path';
import { textOfReport, type FileReport, type LocatedFinding } from '../report/model';
import { addTo } from '../support/multimap';
import { matchRecords, toEntries, toRecordable, type Recordable } from './records';

export interface OldFinding extends Recordable {
  /** The real path that its file has today. */
  readonly path: string;
  /** In the old text. */
  readonly end: number;
  readonly surroundings: string;
}

/** How many characters on either side tell one of two equal findings from the other. */
const REACH = 40;

export function toOldFindings(report: FileReport): OldFinding[] {
  const real = realPath(report.path);
  const text = textOfReport(report);
  return report.findings.map((finding) => {
    const { end } = finding;
    return {
      ...toRecordable(finding, text),
      path: real,
      end,
      surroundings: surroundingsOf(end, text),
    };
  });
}

/** As a baseline would choose them. Where that leaves a choice, what stands as it stood is old. */
export function newFindings(report: FileReport, old: readonly OldFinding[]): Set<LocatedFinding> {
  const { findings } = report;
  const text = textOfReport(report);
  // Many scripts call the same helper, and each reports it.
  const distinct = [...new Map(old.map((each) => [`${each.rule} ${each.end}`, each])).values()];
  const known = new Set(distinct.map(({ surroundings }) => surroundings));
  const isSettled = ({ end }: LocatedFinding): boolean => known.has(surroundingsOf(end, text));
  const ordered = [...findings.filter(isSettled), ...findings.filter((each) => !isSettled(each))];
  return new Set(matchRecords({ ...report, findings: ordered }, toEntries(distinct)).fresh);
}

/**
 * Keeps of `left`, which is what baselines left of `whole`, the new findings. Both have to judge
 * the whole, or the record of an old finding would excuse a new one.
 */
export function keepNew(
  left: readonly FileReport[],
  whole: readonly FileReport[],
  old: readonly OldFinding[],
): FileReport[] {
  const byPath = new Map<string, OldFinding[]>();
  for (const finding of old) addTo(byPath, finding.path, finding);
  return left.map((report, index) => {
    const fresh = newFindings(whole[index], byPath.get(realPath(report.path)) ?? []);
    return { ...report, findings: report.findings.filter((finding) => fresh.has(finding)) };
  });
}

function surroundingsOf(offset: number, text: string): string {
  return text.slice(Math.max(0, offset - REACH), offset + REACH);
}
