import { Char, isBlank } from '../lexer/chars';
import type { SyntaxProblem } from '../lexer/notes';
import type { QuoteRecovery } from '../lexer/quote-scanner';
import type { Source } from '../lexer/source';
import { firstIndex } from '../support/binary-search';
import { blameApostrophe, LINE_REACH, placeOfApostrophe } from './apostrophes';

interface TestLine {
  readonly start: number;
  readonly indent: number;
}

/**
 * One stray quote turns the rest of a script inside out. For a script that has failed to parse,
 * this goes by layout instead: an apostrophe does not end a title or a body, and no string runs
 * into a line that starts the next test.
 */
export class LayoutRecovery implements QuoteRecovery {
  readonly apostrophes: SyntaxProblem[] = [];
  private readonly testLines: TestLine[] = [];

  constructor(
    private readonly source: Source,
    testFunctions: ReadonlySet<string>,
    /** Whether only an apostrophe in a comment is taken for one. */
    private readonly inCommentsOnly: boolean,
  ) {
    for (const match of source.text.matchAll(/\n([ \t]*)([\w-]+)[ \t]/g)) {
      if (testFunctions.has(match[2])) {
        this.testLines.push({ start: match.index, indent: match[1].length });
      }
    }
  }

  isApostrophe(open: number, close: number): boolean {
    const { source } = this;
    const followsAnother = (this.apostrophes.at(-1)?.start ?? -1) >= this.lineStart(close);
    const place = placeOfApostrophe(source, open, close, followsAnother);
    if (!place || this.findOverrun(open, close) >= 0) return false;
    if (place !== 'comment' && (this.inCommentsOnly || !this.isOfTest(open))) return false;
    const message = blameApostrophe(place);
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

  /** Whether the quote opens on a line that starts a test, or on an indented one, as in a body. */
  private isOfTest(open: number): boolean {
    const { testLines } = this;
    const start = this.lineStart(open) - 1;
    const isOnTestLine =
      testLines.at(firstIndex(testLines, (line) => line.start >= start))?.start === start;
    return isOnTestLine || this.indentAt(open) > 0;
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
