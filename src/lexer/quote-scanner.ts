import { Char, CHAR_CLASS, CharClass, isNameChar } from './chars';
import { SpanNode } from './nodes';
import type { Notes } from './notes';
import type { Source, Span } from './source';
import { WordFlag } from './tokens';

/** Overrules the shell on where a quote closes, to get past a quoting mistake. */
export interface QuoteRecovery {
  /** Whether the quote at `close` was not meant to end the string. */
  isApostrophe(open: number, close: number): boolean;
  /** Where a string from `open` to `close` has run into what must be code again, or -1. */
  findOverrun(open: number, close: number): number;
}

/** The bottom layer of the lexer: a position in a source, and finding where quotes end. */
export abstract class QuoteScanner {
  pos: number;
  /** Of the word being scanned. */
  flags = 0;
  /** Whether to read the forms that only ksh has. */
  isKsh = false;
  protected end: number;
  protected readonly codes: Uint8Array;
  private suspectQuote = -1;
  private hasRewound = false;

  constructor(
    readonly source: Source,
    readonly notes: Notes,
    private readonly recovery: QuoteRecovery | null,
  ) {
    this.codes = source.codes;
    this.pos = source.start;
    this.end = source.end;
  }

  at(pos: number): number {
    return pos < this.end ? this.codes[pos] : Char.None;
  }

  span(start: number, end: number): Span {
    return new SpanNode(this.source, start, Math.min(end, this.end));
  }

  /** Scans the escape or expansion at `pos`, or one character, and returns the offset after it. */
  protected abstract scanInQuotes(pos: number): number;

  /** Forgets what was found in the current word past `pos`, and returns `pos`. */
  protected abstract rewindTo(pos: number): number;

  protected skipSplices(pos: number): number {
    const { codes, end } = this;
    while (pos + 1 < end && codes[pos] === Char.Backslash && codes[pos + 1] === Char.Newline) {
      pos += 2;
    }
    return pos;
  }

  protected scanSingleQuoted(open: number): number {
    this.flags |= WordFlag.Quoted;
    let close = this.source.find("'", open + 1, this.end);
    while (this.recovery && close < this.end && this.recovery.isApostrophe(open, close)) {
      this.codes[close] = Char.Ordinary;
      close = this.source.find("'", close + 1, this.end);
    }
    return this.closeQuote(open, close);
  }

  protected scanAnsiQuoted(open: number): number {
    this.flags |= WordFlag.Quoted;
    const { codes, end } = this;
    let pos = open + 1;
    while (pos < end && codes[pos] !== Char.Quote) pos += codes[pos] === Char.Backslash ? 2 : 1;
    return this.closeQuote(open, pos);
  }

  protected scanDoubleQuoted(open: number): number {
    this.flags |= WordFlag.Quoted;
    return this.closeQuote(open, this.scanExpandingText(open + 1, Char.DoubleQuote));
  }

  /** Text in which only `$`, `\` and backquotes are special. Returns the offset of `closer`. */
  protected scanExpandingText(pos: number, closer: Char): number {
    const { codes, end } = this;
    while (pos < end) {
      const code = codes[pos];
      if (CHAR_CLASS[code] !== CharClass.Quoting) pos++;
      else if (code === closer) break;
      else if (code === Char.Quote || code === Char.DoubleQuote) pos++;
      else pos = this.scanInQuotes(pos);
    }
    return pos;
  }

  protected unclosed(start: number, opener: string, closer: string): number {
    this.flags |= WordFlag.Unclosed;
    const message = `this ${opener} is never closed; add the missing ${closer}`;
    this.notes.problem('syntax', this.span(start, start + opener.length), message);
    return this.end;
  }

  private closeQuote(open: number, close: number): number {
    const overrun = this.recovery ? this.recovery.findOverrun(open, close) : -1;
    if (overrun >= 0) {
      this.unclosedQuote(open);
      return this.rewindTo(overrun);
    }
    if (close < this.end) {
      if (isNameChar(this.at(close + 1))) this.suspect(open, close);
      return close + 1;
    }
    this.unclosedQuote(this.suspectQuote >= 0 && !this.recovery ? this.suspectQuote : open);
    // Taking the quote to end with its line saves the rest; doing so once keeps time linear.
    if (this.hasRewound) return this.end;
    this.hasRewound = true;
    return this.rewindTo(this.source.find('\n', open, this.end));
  }

  /** A string that spans lines and ends at the start of a word has met another's opening quote. */
  private suspect(open: number, close: number): void {
    if (this.suspectQuote >= 0) return;
    if (this.codes.subarray(open, close).includes(Char.Newline)) this.suspectQuote = open;
  }

  private unclosedQuote(open: number): void {
    this.flags |= WordFlag.Unclosed;
    const message = `this quote is never closed; add the missing ${this.source.text[open]}`;
    this.notes.problem('quote', this.span(open, open + 1), message);
  }
}
