// Numbered lines of a script, with what is highlighted in them.
import { Lines } from '../lexer/lines';
import { applyEdits, chooseEdits, type Edit } from '../repair/edit';
import { cellsOf, type Highlight, type Stretch } from './cells';
import type { Palette } from './palette';
import { drawRows } from './rows';

/** Of a range over many lines, this many are shown at either end. */
const LINES_AT_AN_END = 2;
/** A line that would take more rows than this is cut down to what matters. */
const ROWS_A_LINE = 2;
const MIN_CODE_WIDTH = 24;

/** The highlighted lines and those in `context`, without the indentation that they share. */
export class Excerpt {
  private readonly numbers: readonly number[];
  private readonly indentation: string;
  private readonly numberWidth: number;
  private readonly codeWidth: number;

  constructor(
    private readonly lines: Lines,
    private readonly highlights: readonly Highlight[],
    context: readonly number[],
    columns: number,
    private readonly palette: Palette,
  ) {
    this.numbers = inOrder([...context, ...highlights.flatMap((each) => linesOf(each, lines))]);
    this.indentation = sharedIndentation(this.numbers.map((number) => textOfLine(number, lines)));
    this.numberWidth = Math.max('...'.length, String(this.numbers.at(-1)).length);
    this.codeWidth = Math.max(MIN_CODE_WIDTH, columns - this.numberWidth - ' | '.length);
  }

  code(): string[] {
    const { lines, numbers, highlights } = this;
    return numbers.flatMap((number, index) => {
      const skipped = index === 0 ? 0 : number - numbers[index - 1] - 1;
      // A single line takes no more room than the sign that it is left out.
      const gap = skipped === 1 ? this.line(lines, number - 1, highlights) : [];
      if (skipped > 1) gap.push(this.palette.lineNumber('...'.padStart(this.numberWidth)));
      return [...gap, ...this.line(lines, number, highlights)];
    });
  }

  /** The lines that `changes` touch, as they read after one pass of them. */
  edited(changes: readonly (readonly Edit[])[]): string[] {
    const { lines } = this;
    const first = Math.min(...changes.map((edits) => edits[0].start));
    const last = Math.max(...changes.map((edits) => edits[edits.length - 1].end));
    const reach = 2 * ROWS_A_LINE * this.codeWidth;
    const from = Math.max(lines.startOf(lines.lineOf(first)), first - reach);
    const to = Math.max(last, Math.min(lines.endOf(lines.lineOf(last)), last + reach));
    const shift = ({ start, end, text }: Edit): Edit => ({
      start: start - from,
      end: end - from,
      text,
    });
    const local = chooseEdits(
      changes.map((edits) => ({ edits: edits.map(shift) })),
      to - from,
    );
    const result = new Lines(applyEdits(lines.text.slice(from, to), local));
    let growth = 0;
    const highlights = local.map(({ start, end, text }): Highlight => {
      const at = start + growth;
      growth += text.length - (end - start);
      return { start: at, end: at + text.length, role: 'repair' };
    });
    return inOrder(highlights.flatMap((each) => linesOf(each, result))).flatMap((number) =>
      this.line(result, number, highlights, lines.lineOf(from) + number - 1),
    );
  }

  note(text: string): string {
    return `${this.margin('', '=')} ${text}`;
  }

  private line(
    lines: Lines,
    number: number,
    highlights: readonly Highlight[],
    shownNumber = number,
  ): string[] {
    const { indentation } = this;
    const dropped = textOfLine(number, lines).startsWith(indentation) ? indentation.length : 0;
    const line = { start: lines.startOf(number) + dropped, end: lines.endOf(number) };
    const own = highlights.flatMap((highlight) => partOn(number, highlight, lines) ?? []);
    const cells = cellsOf(lines.text, line, own, ROWS_A_LINE * this.codeWidth);
    return drawRows(cells, this.codeWidth, this.palette).map((row, index) =>
      `${this.margin(index === 0 ? String(shownNumber) : '', '|')} ${row}`.trimEnd(),
    );
  }

  private margin(number: string, bar: string): string {
    return this.palette.lineNumber(`${number.padStart(this.numberWidth)} ${bar}`);
  }
}

export function textOfLine(number: number, lines: Lines): string {
  return lines.text.slice(lines.startOf(number), lines.endOf(number));
}

function sharedIndentation(texts: readonly string[]): string {
  const indents = texts.flatMap((text) => /^[ \t]*(?=\S)/.exec(text)?.[0] ?? []);
  return indents.find((one) => indents.every((other) => other.startsWith(one))) ?? '';
}

function inOrder(numbers: readonly number[]): number[] {
  return [...new Set(numbers)].sort((left, right) => left - right);
}

/** A range that ends with a line's end does not reach the next line. */
export function lineRangeOf({ start, end }: Stretch, lines: Lines): [number, number] {
  return [lines.lineOf(start), lines.lineOf(Math.max(start, end - 1))];
}

function linesOf(highlight: Highlight, lines: Lines): number[] {
  const [first, last] = lineRangeOf(highlight, lines);
  return Array.from({ length: Math.min(LINES_AT_AN_END, last - first + 1) }, (_, index) => [
    first + index,
    last - index,
  ]).flat();
}

/** Without the line's indentation. The mark and the label go with the last part. */
function partOn(number: number, highlight: Highlight, lines: Lines): Highlight | undefined {
  const [first, last] = lineRangeOf(highlight, lines);
  if (number < first || number > last) return undefined;
  const end = Math.min(highlight.end, lines.endOf(number));
  let start = number === first ? Math.min(highlight.start, end) : lines.startOf(number);
  while (number > first && start < end && ' \t'.includes(lines.text[start])) start++;
  return number === last ? { ...highlight, start, end } : { role: highlight.role, start, end };
}
