// Which findings a list of records excuses. A record excuses its own code, or a light edit of it.
import { textOfReport, type FileReport, type LocatedFinding } from '../report/model';
import { firstIndex } from '../support/binary-search';
import { addTo } from '../support/multimap';
import { SoundCommands, toCode, weightOfEdit } from './light-edit';

/** How many records on either side, in sorted order, an edited line is compared with. */
const REACH = 50;

/** How many findings of one rule are accepted in one test, or outside any. */
export interface BaselineEntry {
  readonly test: string | null;
  readonly rule: string;
  readonly count: number;
  /** The flagged code. What it leaves of `count` excuses any finding. */
  readonly code?: readonly string[];
}

export type Recordable = Pick<LocatedFinding, 'test' | 'rule' | 'code'>;

export interface Match {
  /** The findings that no record excuses, in their order. */
  readonly fresh: readonly LocatedFinding[];
  /** The entries with a record that excuses nothing. */
  readonly stale: readonly BaselineEntry[];
}

export function toEntries(findings: readonly Recordable[]): BaselineEntry[] {
  return [...groupFindings(findings)]
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([, group]) => ({
      test: group[0].test,
      rule: group[0].rule,
      count: group.length,
      code: group.map(({ code }) => code).sort(),
    }));
}

/** Of findings with the same code, the first are excused. */
export function matchRecords(report: FileReport, entries: readonly BaselineEntry[]): Match {
  if (entries.length === 0) return { fresh: report.findings, stale: [] };
  const groups = groupFindings(report.findings);
  const excused = new Set<LocatedFinding>();
  const stale = entries.filter((entry) => {
    const open = (groups.get(keyOf(entry)) ?? []).filter((finding) => !excused.has(finding));
    const matched = excusedBy(entry, open, report);
    for (const finding of matched) excused.add(finding);
    return matched.length < entry.count;
  });
  return { fresh: report.findings.filter((finding) => !excused.has(finding)), stale };
}

function excusedBy(
  { count, code = [] }: BaselineEntry,
  findings: readonly LocatedFinding[],
  report: FileReport,
): LocatedFinding[] {
  const unclaimed = new Map<string, string[]>();
  for (const each of code) addTo(unclaimed, each, each);
  const excused = new Set(findings.filter((each) => unclaimed.get(each.code)?.pop() !== undefined));
  const rest = (): LocatedFinding[] => findings.filter((each) => !excused.has(each));
  const records = [...unclaimed.values()].flat();
  if (records.length > 0 && excused.size < findings.length) {
    const sound = new SoundCommands(soundText(findings, textOfReport(report)));
    for (const finding of lightEditsOf(records, rest(), sound)) excused.add(finding);
  }
  return [...excused, ...rest().slice(0, Math.max(0, count - code.length))].slice(0, count);
}

/** Pairs records with findings, the lightest edits first. */
function lightEditsOf(
  recordedLines: readonly string[],
  findings: readonly LocatedFinding[],
  sound: SoundCommands,
): Set<LocatedFinding> {
  const { test } = findings[0];
  const records = recordedLines
    .map((line) => afterTitle(line, test))
    .map((line) => ({ code: toCode(line), isRepaired: sound.include(line), isUsed: false }))
    .sort((left, right) => (left.code.text < right.code.text ? -1 : 1));
  const pairs = findings.flatMap((finding) => {
    const code = toCode(afterTitle(finding.code, test));
    const middle = firstIndex(records, (record) => record.code.text >= code.text);
    return records
      .slice(Math.max(0, middle - REACH), middle + REACH)
      .map((record) => ({ record, finding, weight: weightOfEdit(record.code, code) }))
      .filter(({ record, weight }) => (record.isRepaired ? weight === 0 : weight < Infinity));
  });
  const edited = new Set<LocatedFinding>();
  for (const { record, finding } of pairs.sort((left, right) => left.weight - right.weight)) {
    if (record.isUsed || edited.has(finding)) continue;
    record.isUsed = true;
    edited.add(finding);
  }
  return edited;
}

/** In a test of one line, the title would make any two statements look alike. */
function afterTitle(line: string, title: string | null): string {
  const opening = /(["'])\s+["'{]/.exec(line);
  const before = line.slice(0, opening?.index);
  // A record holds only the end of a long line.
  const isTitle = title && (before.endsWith(opening?.[1] + title) || title.endsWith(before));
  return opening && isTitle ? line.slice(opening.index + opening[0].length) : line;
}

/** The test of these findings, or else the file, without the code that they flag. */
function soundText(findings: readonly LocatedFinding[], text: string): string {
  const { view } = findings[0];
  const pieces: string[] = [];
  let from = view?.bodyStart ?? 0;
  for (const { end, code } of findings.toSorted((left, right) => left.end - right.end)) {
    pieces.push(text.slice(from, Math.max(0, end - code.length)));
    from = end;
  }
  return [...pieces, text.slice(from, view?.bodyEnd)].join('\n');
}

function keyOf({ test, rule }: Pick<BaselineEntry, 'test' | 'rule'>): string {
  return JSON.stringify([test, rule]);
}

function groupFindings<Finding extends Recordable>(
  findings: readonly Finding[],
): Map<string, Finding[]> {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) addTo(groups, keyOf(finding), finding);
  return groups;
}
