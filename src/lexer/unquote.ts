import { Char } from './chars';
import { textOf, type Source } from './source';
import { SourceBuilder } from './source-builder';
import { WordFlag, type Expansion, type Heredoc, type Word } from './tokens';

const ANSI_ESCAPES: Readonly<Record<string, number | undefined>> = {
  a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27, '"': 34, "'": 39, '?': 63, '\\': 92,
}; // prettier-ignore
const ANSI_NUMBER = /[0-7]{1,3}|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}/y;

/** A word as `eval` receives it, with each expansion opaque. */
export function unquote(word: Word<unknown>): Source {
  const { source, start, end } = word;
  if (source.codes[start] === Char.Quote && source.find("'", start + 1, end) === end - 1) {
    return source.window(start + 1, end - 1);
  }
  return new Unquoter(word).word();
}

/** A here-doc's text as the command reads it, with each expansion opaque. */
export function unquoteHeredoc(heredoc: Heredoc<unknown>, content: Word<unknown>): Source {
  if (heredoc.expands || heredoc.stripsTabs) return new Unquoter(content).heredoc(heredoc);
  return content.source.window(content.start, content.end);
}

/** The commands between backquotes, where a backslash hides `$`, `\` and a nested backquote. */
export function unquoteBackquoted(
  source: Source,
  start: number,
  end: number,
  inQuotes: boolean,
): Source {
  const { codes } = source;
  const builder = new SourceBuilder(source, start, end);
  let run = start;
  for (let pos = start; pos < end - 1; pos++) {
    if (codes[pos] !== Char.Backslash || !isEscapable(codes[pos + 1], inQuotes)) continue;
    builder.copy(run, pos, true);
    builder.escape(codes[pos + 1], pos, pos + 2, true);
    run = ++pos + 1;
  }
  builder.copy(run, end, true);
  return builder.finish();
}

/** A word without its quotes; expansions stay as they are written. */
export function unquotedText(word: Word<unknown>): string {
  const text = textOf(word);
  if (!(word.flags & (WordFlag.Quoted | WordFlag.Spliced))) return text;
  // Most are like `"$a/b"`, `"$a"/b` or `\EOF`, and not worth a source of their own.
  if (word.flags & WordFlag.Unclosed) return textOf(unquote(word));
  if (/^(?:"[^"\\]*"|'[^']*')$/.test(text)) return text.slice(1, -1);
  if (!/[\\'`]|\$(?!\w|\{\w+\})/.test(text)) return text.replaceAll('"', '');
  return /^\\\w+$/.test(text) ? text.slice(1) : textOf(unquote(word));
}

/** The value of a word, or null if only running the script would tell. */
export function literalValue(word: Word<unknown>): string | null {
  return word.flags & (WordFlag.Expands | WordFlag.Opaque) ? null : unquotedText(word);
}

/** The characters of a word's value, with `Char.Opaque` wherever something is expanded. */
export function unquotedCodes(word: Word<unknown>): Uint8Array {
  const { source, start, end } = word.flags === 0 ? word : unquote(word);
  return source.codes.subarray(start, end);
}

/** Whether a word is non-empty whatever its expansions give. */
export function hasLiteralText(word: Word<unknown>): boolean {
  return unquotedCodes(word).some((code) => code !== Char.Opaque);
}

function isEscapable(code: number, inDoubleQuotes: boolean): boolean {
  if (code === Char.DoubleQuote) return inDoubleQuotes;
  return code === Char.Dollar || code === Char.Backquote || code === Char.Backslash;
}

class Unquoter {
  private readonly source: Source;
  private readonly end: number;
  private readonly expansions: readonly Expansion<unknown>[];
  private readonly builder: SourceBuilder;
  private pos: number;
  private nextExpansion = 0;

  constructor({ source, start, end, expansions }: Word<unknown>) {
    this.source = source;
    this.end = end;
    this.expansions = expansions;
    this.builder = new SourceBuilder(source, start, end);
    this.pos = start;
  }

  word(): Source {
    const { codes } = this.source;
    while (this.pos < this.end) {
      if (this.takeExpansion(false)) continue;
      const code = codes[this.pos];
      const next = this.pos + 1 < this.end ? codes[this.pos + 1] : Char.None;
      if (code === Char.Quote) this.singleQuoted();
      else if (code === Char.DoubleQuote) this.doubleQuoted();
      else if (code === Char.Dollar && next === Char.Quote) this.ansiQuoted();
      else if (code === Char.Dollar && next === Char.DoubleQuote) this.pos++;
      else if (code === Char.Backslash && next !== Char.None) this.backslash(false);
      else this.copyRun(Char.Quote, Char.DoubleQuote, false);
    }
    return this.builder.finish();
  }

  heredoc({ stripsTabs, expands }: Heredoc<unknown>): Source {
    const { codes } = this.source;
    let atLineStart = true;
    while (this.pos < this.end) {
      while (atLineStart && stripsTabs && this.pos < this.end && codes[this.pos] === Char.Tab) {
        this.pos++;
      }
      if (this.pos === this.end) break;
      atLineStart = codes[this.pos] === Char.Newline;
      if (this.takeExpansion(true) || (expands && this.takeEscape(false))) continue;
      if (atLineStart) this.builder.copy(this.pos, ++this.pos, true);
      else this.copyRun(Char.Newline, Char.Newline, true);
    }
    return this.builder.finish();
  }

  private singleQuoted(): void {
    const close = this.source.find("'", this.pos + 1, this.end);
    this.builder.copy(this.pos + 1, close, true);
    this.pos = close + 1;
  }

  private doubleQuoted(): void {
    const { codes } = this.source;
    for (this.pos++; this.pos < this.end && codes[this.pos] !== Char.DoubleQuote;) {
      if (this.takeExpansion(true) || this.takeEscape(true)) continue;
      this.copyRun(Char.DoubleQuote, Char.DoubleQuote, true);
    }
    this.pos++;
  }

  private ansiQuoted(): void {
    const { codes } = this.source;
    for (this.pos += 2; this.pos < this.end && codes[this.pos] !== Char.Quote;) {
      if (codes[this.pos] !== Char.Backslash || !this.takeAnsiEscape()) {
        this.copyRun(Char.Quote, Char.Quote, true);
      }
    }
    this.pos++;
  }

  private takeAnsiEscape(): boolean {
    const { text } = this.source;
    let code = ANSI_ESCAPES[text[this.pos + 1]];
    let end = this.pos + 2;
    if (code === undefined) {
      ANSI_NUMBER.lastIndex = this.pos + 1;
      const digits = ANSI_NUMBER.exec(text)?.[0];
      if (!digits) return false;
      code = digits[0] <= '7' ? parseInt(digits, 8) : parseInt(digits.slice(1), 16);
      end = ANSI_NUMBER.lastIndex;
    }
    if (end > this.end) return false;
    this.builder.escape(code, this.pos, end, true);
    this.pos = end;
    return true;
  }

  private takeEscape(inDoubleQuotes: boolean): boolean {
    const { codes } = this.source;
    if (codes[this.pos] !== Char.Backslash || this.pos + 1 >= this.end) return false;
    const next = codes[this.pos + 1];
    if (next !== Char.Newline && !isEscapable(next, inDoubleQuotes)) return false;
    this.backslash(true);
    return true;
  }

  private backslash(quoted: boolean): void {
    const next = this.source.text.charCodeAt(this.pos + 1);
    if (next !== Char.Newline) this.builder.escape(next, this.pos, this.pos + 2, quoted);
    this.pos += 2;
  }

  private takeExpansion(quoted: boolean): boolean {
    if (this.expansionStart() !== this.pos) return false;
    const { end } = this.expansions[this.nextExpansion++];
    this.builder.opaque(this.pos, end, quoted);
    this.pos = end;
    return true;
  }

  private expansionStart(): number {
    const { expansions } = this;
    for (; this.nextExpansion < expansions.length; this.nextExpansion++) {
      const { start } = expansions[this.nextExpansion];
      if (start >= this.pos) return start;
    }
    return this.end;
  }

  /** Copies at least one character, and on to the next that may need more than copying. */
  private copyRun(stop: Char, otherStop: Char, quoted: boolean): void {
    const { codes } = this.source;
    const limit = this.expansionStart();
    let pos = this.pos + 1;
    for (; pos < limit; pos++) {
      const code = codes[pos];
      if (code === stop || code === otherStop || code === Char.Backslash) break;
      if (code === Char.Dollar && !quoted) break;
    }
    this.builder.copy(this.pos, pos, quoted);
    this.pos = pos;
  }
}
