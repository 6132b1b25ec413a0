// Lays the cells of a line out in rows that the terminal need not break, with their underlines.
import { sum } from '../support/counting';
import { BLANK, ELLIPSIS, type Cell, type Highlight } from './cells';
import { widthOf, wrap } from './columns';
import { escapeText } from './escape';
import type { Palette } from './palette';

const UNDERLINES = { fault: '^', warning: '^', otherEnd: '-', repair: ' ' };
const LABEL_INKS = {
  fault: 'annotation',
  warning: 'warningMark',
  otherEnd: 'otherEnd',
  repair: 'repair',
} as const;
const CONTINUATION: readonly Cell[] = [BLANK, BLANK, ELLIPSIS, BLANK];

export function drawRows(cells: readonly Cell[], width: number, palette: Palette): string[] {
  const rows = fold(cells, width);
  const lastRowOf = new Map(
    rows.flatMap((row) => row.flatMap(({ highlights }) => highlights.map((each) => [each, row]))),
  );
  return rows.flatMap((row) => {
    const labelled = [...lastRowOf.keys()].filter(
      (each) => (each.mark ?? each.label) && lastRowOf.get(each) === row,
    );
    return [drawCode(row, palette), ...drawUnderline(row, labelled, width, palette)];
  });
}

function totalWidth(cells: readonly Cell[]): number {
  return sum(cells.map(({ width }) => width));
}

function countThatFits(cells: readonly Cell[], width: number): number {
  let used = 0;
  const index = cells.findIndex((cell) => (used += cell.width) > width);
  return index < 0 ? cells.length : index;
}

/** Goes on in another row as long as something that matters is left, and then cuts. */
function fold(cells: readonly Cell[], width: number): (readonly Cell[])[] {
  const rows: (readonly Cell[])[] = [];
  let rest = cells;
  while (totalWidth(rest) > width) {
    const kept = countThatFits(rest, width - ELLIPSIS.width);
    if (!rest.slice(kept).some(matters)) return [...rows, [...rest.slice(0, kept), ELLIPSIS]];
    // One cell goes into each row, however wide it is.
    const fitting = Math.max(countThatFits(rest, width), CONTINUATION.length + 1);
    const blank = rest.findLastIndex((_, index) => index <= fitting && isGoodBreak(rest, index));
    const isFarEnough = blank > Math.max(fitting / 2, CONTINUATION.length);
    const [end, next] = isFarEnough ? [blank, blank + 1] : [fitting, fitting];
    rows.push(rest.slice(0, end));
    if (next >= rest.length) return rows;
    rest = [...CONTINUATION, ...rest.slice(rest[next] === ELLIPSIS ? next + 1 : next)];
  }
  return [...rows, rest];
}

function matters({ highlights }: Cell): boolean {
  return highlights.length > 0;
}

/** A repair stays in one piece, and a blank is kept if it ends an underline. */
function isGoodBreak(cells: readonly Cell[], index: number): boolean {
  const [before, after] = [cells.at(index - 1), cells.at(index + 1)];
  const isInRepair = before?.highlights.at(0)?.role === 'repair';
  const { text, highlights } = cells[index];
  const endsUnderline = highlights.some((each) => !after?.highlights.includes(each));
  return text.trim() === '' && !endsUnderline && !isInRepair;
}

function drawCode(row: readonly Cell[], palette: Palette): string {
  return paintRuns(
    row.map(({ text, ink, highlights }) => [text, ink ?? highlights.at(0)?.role]),
    palette,
  );
}

/** A label stands after its underline, or else before it, or else below it. */
function drawUnderline(
  row: readonly Cell[],
  labelled: readonly Highlight[],
  width: number,
  palette: Palette,
): string[] {
  const underlined = row.slice(0, row.findLastIndex(isUnderlined) + 1);
  if (underlined.length === 0) return [];
  const underline = paintRuns(
    underlined.map(({ highlights, width }) => {
      const role = highlights.at(0)?.role;
      return [(role ? UNDERLINES[role] : ' ').repeat(width), role];
    }),
    palette,
  );
  const columnOf = (test: (cell: Cell) => boolean): number =>
    totalWidth(row.slice(0, row.findIndex(test)));
  const margin = columnOf(isUnderlined);
  const [first, last] = [underlined.find(isUnderlined), underlined.at(-1)];
  const rows = [underline];
  for (const highlight of labelled) {
    const label = highlight.mark ?? escapeText(highlight.label ?? '');
    const paint = palette[LABEL_INKS[highlight.role]];
    const room = widthOf(label) + 1;
    if (last?.highlights[0] === highlight && totalWidth(underlined) + room <= width) {
      rows[0] += ` ${paint(label)}`;
    } else if (first?.highlights[0] === highlight && room <= margin) {
      rows[0] = `${' '.repeat(margin - room)}${paint(label)} ${rows[0].slice(margin)}`;
    } else {
      const start = columnOf(({ highlights }) => highlights.includes(highlight));
      const indent = ' '.repeat(Math.max(0, Math.min(start, width - widthOf(label))));
      rows.push(...wrap(label, width).map((part) => indent + paint(part)));
    }
  }
  return rows;
}

function isUnderlined({ highlights }: Cell): boolean {
  return highlights.some(({ role }) => role !== 'repair');
}

/** Neighbours of one colour share their escape sequences. */
function paintRuns(pieces: [string, keyof Palette | undefined][], palette: Palette): string {
  let [output, run] = ['', ''];
  pieces.forEach(([text, ink], index) => {
    run += text;
    if (index + 1 < pieces.length && pieces[index + 1][1] === ink) return;
    output += ink ? palette[ink](run) : run;
    run = '';
  });
  return output;
}
