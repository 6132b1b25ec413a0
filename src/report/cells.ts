// One line of a script as the characters that stand for it on the screen.
import { graphemesOf, widthOf } from './columns';
import { escapeAt } from './escape';

const TAB_WIDTH = 4;
/** How many characters of an endless line are shown on either side of what matters. */
const REACH = 30;

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Highlight extends Stretch {
  readonly role: 'fault' | 'warning' | 'otherEnd' | 'repair';
  /** Both stand below the code, so that it can be copied. A label may quote the script. */
  readonly mark?: string;
  readonly label?: string;
}

export interface Cell {
  readonly text: string;
  readonly width: number;
  /** The first decides its look. */
  readonly highlights: readonly Highlight[];
  readonly ink?: 'lineNumber';
}

export const ELLIPSIS: Cell = { text: '...', width: 3, highlights: [], ink: 'lineNumber' };
export const BLANK: Cell = { text: ' ', width: 1, highlights: [] };

/** `highlights` lie within the line. One of more than `limit` characters is cut down to their ends. */
export function cellsOf(
  text: string,
  line: Stretch,
  highlights: readonly Highlight[],
  limit: number,
): Cell[] {
  const cells: Cell[] = [];
  let [offset, column] = [line.start, 0];
  for (const { start, end } of shownStretches(line, highlights, limit)) {
    if (start > offset) cells.push(ELLIPSIS);
    offset = wholeCharacterAt(text, start);
    for (const grapheme of graphemesOf(text.slice(offset, wholeCharacterAt(text, end)))) {
      const next = offset + grapheme.length;
      const shown =
        grapheme === '\t'
          ? ' '.repeat(TAB_WIDTH - (column % TAB_WIDTH))
          : escapeAt(text, offset, next);
      const over = highlights.filter((each) => each.start < next && endOf(each, line) > offset);
      const width = widthOf(shown);
      cells.push({ text: shown, width, highlights: over });
      [offset, column] = [next, column + width];
    }
  }
  if (offset < line.end) return [...cells, ELLIPSIS];
  const atEnd = highlights.filter(
    ({ start, mark }) => mark && Math.max(start, line.start) >= line.end,
  );
  return atEnd.length > 0 ? [...cells, { ...BLANK, highlights: atEnd }] : cells;
}

/** An empty range has no code to underline, so the character after it stands in. */
function endOf({ start, end, mark }: Highlight, line: Stretch): number {
  return mark ? Math.max(end, start + 1, line.start + 1) : end;
}

function shownStretches(line: Stretch, highlights: readonly Stretch[], limit: number): Stretch[] {
  if (line.end - line.start <= limit) return [line];
  if (highlights.length === 0) return [{ start: line.start, end: line.start + limit }];
  const stretches: Stretch[] = [];
  for (const point of highlights.flatMap(({ start, end }) => [start, end]).sort((a, b) => a - b)) {
    const joined = point - REACH <= (stretches.at(-1)?.end ?? -Infinity) ? stretches.pop() : null;
    stretches.push({
      start: joined?.start ?? Math.max(line.start, point - REACH),
      end: Math.min(line.end, point + REACH),
    });
  }
  return stretches;
}

/** Moves an offset out of the middle of a surrogate pair. */
function wholeCharacterAt(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}
