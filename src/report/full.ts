// The report for people: each finding's place, reason, code and cure together.
import { Lines } from '../lexer/lines';
import type { Highlight } from './cells';
import { widthOf, wrap } from './columns';
import { escapePath, escapeText } from './escape';
import { Excerpt, lineRangeOf, textOfLine } from './excerpt';
import { textOfReport, type FileReport, type LocatedFinding, type RunReport } from './model';
import { markOf, type Palette } from './palette';

const [LINES_BEFORE, LINES_AFTER] = [2, 1];
/** With more findings to an excerpt, a message would stand too far from its mark. */
const MAX_GROUP = 4;
const MAX_TITLE_LENGTH = 200;
/** Where there is no terminal to ask, messages and all but endless code stay on one line. */
const USUAL_COLUMNS = 240;
const INDENT = '  ';

type Group = readonly LocatedFinding[];

export function formatFull({ files }: RunReport, palette: Palette, columns?: number): string {
  return files.map((file) => formatFile(file, palette, columns)).join('');
}

/** Each excerpt ends in an empty line, so the reports on files can be joined as they are. */
function formatFile(file: FileReport, palette: Palette, columns: number | undefined): string {
  const { path, findings } = file;
  if (findings.length === 0) return '';
  const lines = new Lines(textOfReport(file));
  return groupsOf(findings)
    .flatMap((group) => [
      ...headingsOf(path, group, palette, columns),
      ...titleOf(group[0], columns).map((row) => palette.lineNumber(row)),
      ...codeAndCure(group, lines, palette, columns),
      '',
    ])
    .map((row) => `${row}\n`)
    .join('');
}

/** Findings of one test whose excerpts would touch. */
function groupsOf(findings: readonly LocatedFinding[]): Group[] {
  const groups: LocatedFinding[][] = [];
  for (const finding of findings.toSorted((left, right) => left.start - right.start)) {
    const group = groups.at(-1) ?? [];
    const isClose = group.some(
      ({ view, endLine }) =>
        view?.start === finding.view?.start &&
        finding.line - endLine <= LINES_BEFORE + LINES_AFTER + 1,
    );
    if (isClose && group.length < MAX_GROUP) group.push(finding);
    else groups.push([finding]);
  }
  return groups;
}

/** A message too long for the line of its place goes below, once for the places that share it. */
function headingsOf(path: string, group: Group, palette: Palette, columns = Infinity): string[] {
  const placeOf = ({ line, column }: LocatedFinding): string =>
    `${escapePath(path)}:${line}:${column}:`;
  const fitOnOneLine = group.every(
    (each) => widthOf(`${placeOf(each)} ${kindOf(each)} ${escapeText(each.message)}`) <= columns,
  );
  return group.flatMap((finding, index) => {
    const paint = finding.isWarning ? palette.warning : palette.fault;
    const start = `${palette.place(placeOf(finding))} ${paint(kindOf(finding))}`;
    const reason = escapeText(finding.message);
    if (fitOnOneLine) return `${start} ${reason}`;
    const isShared = group.at(index + 1)?.message === finding.message;
    return [start, ...(isShared ? [] : indented(reason, columns))];
  });
}

function kindOf({ rule, isWarning }: LocatedFinding): string {
  return `${isWarning ? 'warning: ' : ''}${rule}:`;
}

function titleOf({ test }: LocatedFinding, columns = Infinity): string[] {
  if (!test) return [];
  const title = test.length > MAX_TITLE_LENGTH ? `${test.slice(0, MAX_TITLE_LENGTH)}...` : test;
  return indented(`in test '${escapeText(title)}'`, columns);
}

/** A row may start with any word of a script, and `::` there would be a command to GitHub's runner. */
function indented(text: string, columns: number): string[] {
  return wrap(text, columns - INDENT.length).map((row) => INDENT + row.replace(/^::/, ':\\:'));
}

function codeAndCure(
  group: Group,
  lines: Lines,
  palette: Palette,
  columns = USUAL_COLUMNS,
): string[] {
  const context = contextOf(group, lines);
  const excerpt = new Excerpt(lines, highlightsOf(group, lines), context, columns, palette);
  const cure = (title: string, kind: 'repair' | 'suggestion'): string[] => {
    const changes = group.map((finding) => finding[kind]).filter((edits) => edits.length > 0);
    return changes.length > 0 ? [excerpt.note(title), ...excerpt.edited(changes)] : [];
  };
  return [
    ...excerpt.code(),
    ...cure('--fix writes:', 'repair'),
    ...cure('perhaps you meant:', 'suggestion'),
  ];
}

function highlightsOf(group: Group, lines: Lines): Highlight[] {
  const faults = group.map(({ start, end, rule, isWarning }): Highlight => {
    return { start, end, role: isWarning ? 'warning' : 'fault', mark: markOf(rule) };
  });
  const offsetOf = (line: number, column: number): number => lines.startOf(line) + column - 1;
  // Several findings often have the same cause.
  const causes = new Map(group.map(({ related }) => [JSON.stringify(related), related]));
  const otherEnds = [...causes.values()]
    .filter((related) => related !== undefined)
    .map(({ line, column, endLine, endColumn, message }): Highlight => {
      const [start, end] = [offsetOf(line, column), offsetOf(endLine, endColumn)];
      return { start, end, role: 'otherEnd', label: message };
    });
  return [...faults, ...otherEnds];
}

/** The lines around each finding, as far as its test reaches, and without empty ones at the edges. */
function contextOf(group: Group, lines: Lines): number[] {
  return group.flatMap((finding) => {
    const [first, last] = lineRangeOf(finding, lines);
    const [top, bottom] = finding.view ? lineRangeOf(finding.view, lines) : [1, lines.count];
    return [
      ...Array.from({ length: LINES_BEFORE }, (_, index) => first - 1 - index),
      ...Array.from({ length: LINES_AFTER }, (_, index) => last + 1 + index),
    ].filter((line) => line >= top && line <= bottom && /\S/.test(textOfLine(line, lines)));
  });
}
