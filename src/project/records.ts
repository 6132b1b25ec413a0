// Which findings a list of records excuses. A record excuses its own code, or a light edit of it.
import { textOfReport, type FileReport, type LocatedFinding } from '../report/model';
import { firstIndex } from '../support/binary-search';
import { addTo } from '../support/multimap';
import { SoundCommands, toCode, weightOfEdit } from './light-edit';
import { lineOf, statementOf, type FlaggedText } from './statement-text';

/** How many records on either side, in sorted order, an edited line is compared with. */
const REACH = 50;

/** How many findings of one rule are accepted in one test, or outside any. */
export interface BaselineEntry {
  readonly test: string | null;
  readonly rule: string;
  readonly count: number;
  /** The flagged code. What it leaves of `count` excuses any finding. */
  readonly code?: readonly string[];
  /** Takes the place of `code` where some of that is only a statement's last line. */
  readonly statements?: readonly string[];
}

export interface Recordable extends Pick<LocatedFinding, 'test' | 'rule' | 'code'> {
  readonly statement: string;
}

interface Flagged extends FlaggedText {
  readonly finding: LocatedFinding;
}

export interface Match {
  /** The findings that no record excuses, in their order. */
  readonly fresh: readonly LocatedFinding[];
  /** The entries with a record that excuses nothing. */
  readonly stale: readonly BaselineEntry[];
}

export function toRecordable(finding: LocatedFinding, source: string): Recordable {
  const { test, rule, code } = finding;
  return { test, rule, code, statement: statementOf(finding, source).text };
}

export function entriesOf(report: FileReport): BaselineEntry[] {
  const source = textOfReport(report);
  return toEntries(report.findings.map((finding) => toRecordable(finding, source)));
}

export function toEntries(findings: readonly Recordable[]): BaselineEntry[] {
  return [...groupFindings(findings)]
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([, group]) => ({
      test: group[0].test,
      rule: group[0].rule,
      count: group.length,
      code: group.map(({ code }) => code).sort(),
      ...(group.some(({ code, statement }) => statement !== code) && {
        statements: group.map(({ statement }) => statement).sort(),
      }),
    }));
}

/** Of findings with the same code, the first are excused. */
export function matchRecords(report: FileReport, entries: readonly BaselineEntry[]): Match {
  if (entries.length === 0) return { fresh: report.findings, stale: [] };
  const groups = groupFindings(report.findings);
  const source = textOfReport(report);
  const excused = new Set<LocatedFinding>();
  const stale = entries.filter((entry) => {
    const open = (groups.get(keyOf(entry)) ?? []).filter((finding) => !excused.has(finding));
    const matched = excusedBy(entry, open, source);
    for (const finding of matched) excused.add(finding);
    return matched.length < entry.count;
  });
  return { fresh: report.findings.filter((finding) => !excused.has(finding)), stale };
}

function excusedBy(
  entry: BaselineEntry,
  findings: readonly LocatedFinding[],
  source: string,
): LocatedFinding[] {
  const { count, test, statements, code = [] } = entry;
  const recorded = statements ?? code;
  const flagged = findings.map((finding): Flagged => {
    return { finding, ...(statements ? statementOf(finding, source) : lineOf(finding)) };
  });
  const unclaimed = new Map<string, string[]>();
  for (const text of recorded) addTo(unclaimed, text, text);
  const excused = new Set(flagged.filter(({ text }) => unclaimed.get(text)?.pop() !== undefined));
  const rest = (): Flagged[] => flagged.filter((each) => !excused.has(each));
  const records = [...unclaimed.values()].flat();
  if (records.length > 0 && excused.size < flagged.length) {
    const sound = new SoundCommands(soundText(flagged, source));
    for (const each of lightEditsOf(records, rest(), test, sound)) excused.add(each);
  }
  const counted = rest().slice(0, Math.max(0, count - recorded.length));
  return [...excused, ...counted].slice(0, count).map(({ finding }) => finding);
}

/** Pairs records with findings, the lightest edits first. */
function lightEditsOf(
  recorded: readonly string[],
  findings: readonly Flagged[],
  title: string | null,
  sound: SoundCommands,
): Set<Flagged> {
  const records = recorded
    .map((text) => afterTitle(text, title))
    .map((text) => ({ code: toCode(text), isRepaired: sound.include(text), isUsed: false }))
    .sort((left, right) => (left.code.text < right.code.text ? -1 : 1));
  const pairs = findings.flatMap((finding) => {
    const code = toCode(afterTitle(finding.text, title));
    const middle = firstIndex(records, (record) => record.code.text >= code.text);
    return records
      .slice(Math.max(0, middle - REACH), middle + REACH)
      .map((record) => ({ record, finding, weight: weightOfEdit(record.code, code) }))
      .filter(({ record, weight }) => (record.isRepaired ? weight === 0 : weight < Infinity));
  });
  const edited = new Set<Flagged>();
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
function soundText(flagged: readonly Flagged[], source: string): string {
  const { view } = flagged[0].finding;
  const pieces: string[] = [];
  let from = view?.bodyStart ?? 0;
  for (const { start, finding } of flagged.toSorted((left, right) => left.start - right.start)) {
    pieces.push(source.slice(from, start));
    from = Math.max(from, finding.end);
  }
  return [...pieces, source.slice(from, view?.bodyEnd)].join('\n');
}

function keyOf({ test, rule }: Pick<BaselineEntry, 'test' | 'rule'>): string {
  return JSON.stringify([test, rule]);
}

function groupFindings<Finding extends Pick<Recordable, 'test' | 'rule'>>(
  findings: readonly Finding[],
): Map<string, Finding[]> {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) addTo(groups, keyOf(finding), finding);
  return groups;
}
