import { Char, isBlank } from '../lexer/chars';
import type { SyntaxProblem } from '../lexer/notes';
import type { QuoteRecovery } from '../lexer/quote-scanner';
import type { Source } from '../lexer/source';
import { firstIndex } from '../support/binary-search';

/** A comment is judged by this much of its line, which keeps time linear on endless lines. */
const LINE_REACH = 400;

interface TestLine {
  readonly start: number;
  readonly indent: number;
}

/**
 * One stray quote turns the rest of a script inside out. For a script that has failed to parse,
 * this goes by layout instead: an apostrophe in a comment does not end a body, and no string runs
 * into a line that starts the next test.
 */
export class LayoutRecovery implements QuoteRecovery {
  readonly apostrophes: SyntaxProblem[] = [];
  private readonly testLines: TestLine[] = [];

  constructor(
    private readonly source: Source,
    testFunctions: ReadonlySet<string>,
  ) {
    for (const match of source.text.matchAll(/\n([ \t]*)([\w-]+)[ \t]/g)) {
      if (testFunctions.has(match[2])) {
        this.testLines.push({ start: match.index, indent: match[1].length });
      }
    }
  }

  isApostrophe(open: number, close: number): boolean {
    const { source } = this;
    const lineStart = this.lineStart(close);
    if (lineStart <= open || this.findOverrun(open, close) >= 0) return false;
    const before = source.text.slice(lineStart, close);
    const [after] = source.text.slice(close + 1, close + LINE_REACH).split('\n');
    const isWholeLine = /^\s*#/.test(before);
    if (!isWholeLine && !(/\s#\s/.test(before) && /^\w/.test(after))) return false;
    // In `# the 'x' option` and `# don'\''t` the string carries on.
    const hasBeenSkipped = (this.apostrophes.at(-1)?.start ?? -1) >= lineStart;
    if (!hasBeenSkipped && /^(?:[^'\s]*|\\'|"'")'/.test(after)) return false;
    const message =
      "this apostrophe in a comment ends the quoted body early; reword the comment, or write '\\''";
    this.apostrophes.push({ kind: 'apostrophe', source, start: close, end: close + 1, message });
    return true;
  }

  findOverrun(open: number, close: number): number {
    const { testLines } = this;
    let index = firstIndex(testLines, ({ start }) => start > open);
    if (index === testLines.length || testLines[index].start >= close) return -1;
    const indent = this.indentAt(open);
    for (; index < testLines.length && testLines[index].start < close; index++) {
      // A test that is indented further is text, such as a script in a here-doc.
      if (testLines[index].indent <= indent) return testLines[index].start;
    }
    return -1;
  }

  private lineStart(offset: number): number {
    const limit = Math.max(this.source.start, offset - LINE_REACH);
    let pos = offset;
    while (pos > limit && this.source.codes[pos - 1] !== Char.Newline) pos--;
    return pos;
  }

  private indentAt(offset: number): number {
    const start = this.lineStart(offset);
    let pos = start;
    while (isBlank(this.source.codes[pos])) pos++;
    return pos - start;
  }
}
