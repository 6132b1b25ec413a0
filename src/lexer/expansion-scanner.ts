import { append } from '../support/append';
import { skipSubscript } from './assignment';
import { Char, IS_SPACE, isDigit, isNameStart, skipNameChars } from './chars';
import { checkNesting } from './limits';
import { closesAsArithmetic, closingBrace } from './lookahead';
import { ExpansionNode } from './nodes';
import type { Notes } from './notes';
import { QuoteScanner, type QuoteRecovery } from './quote-scanner';
import type { Source } from './source';
import { WordFlag, type Expansion, type NestedParser } from './tokens';
import { unquoteBackquoted } from './unquote';

const SPECIAL_PARAMETERS = '?@*#$!-';
const PATTERN_OPERATORS = '#%/^,';

/** The middle layer of the lexer: escapes, `$…` and backquotes. */
export class ExpansionScanner<Code> extends QuoteScanner {
  /** Of the word being scanned. */
  expansions: Expansion<Code>[] | null = null;
  depth = 0;

  constructor(
    source: Source,
    notes: Notes,
    recovery: QuoteRecovery | null,
    private readonly parser: NestedParser<Code>,
  ) {
    super(source, notes, recovery);
  }

  descend(): void {
    checkNesting(++this.depth);
  }

  protected scanInQuotes(pos: number): number {
    return this.scanPart(pos, true);
  }

  protected rewindTo(pos: number): number {
    this.expansions &&= this.expansions.filter(({ end }) => end <= pos);
    return pos;
  }

  /** Scans the string, escape or expansion at `pos`, or one character. Returns the next offset. */
  protected scanPart(pos: number, quoted: boolean): number {
    switch (this.codes[pos]) {
      case Char.Quote:
        return this.scanSingleQuoted(pos);
      case Char.DoubleQuote:
        return this.scanDoubleQuoted(pos);
      case Char.Dollar:
        return this.scanDollar(pos, quoted);
      case Char.Backquote:
        return this.scanBackquoted(pos, quoted);
      case Char.Backslash:
        this.flags |= this.at(pos + 1) === Char.Newline ? WordFlag.Spliced : WordFlag.Quoted;
        return Math.min(pos + 2, this.end);
      case Char.Opaque:
        this.flags |= quoted ? WordFlag.Opaque : WordFlag.Opaque | WordFlag.Splits;
    }
    return pos + 1;
  }

  /** Scans from a `(` to its match: arithmetic, an extended glob or part of a regular expression. */
  protected scanParenthesized(open: number): number {
    const outerDepth = this.depth;
    let pos = open;
    while (pos < this.end) {
      const code = this.codes[pos];
      if (code === Char.OpenParen) this.descend();
      else if (code === Char.CloseParen && --this.depth === outerDepth) return pos + 1;
      pos = this.scanPart(pos, false);
    }
    this.depth = outerDepth;
    return this.unclosed(open, '(', ')');
  }

  /** Scans the `((…))` that starts at `open`. */
  protected scanArithmetic(open: number): number {
    const close = this.scanParenthesized(open + 1);
    return this.at(close) === Char.CloseParen ? close + 1 : close;
  }

  /** `$(…)`, `<(…)` or `>(…)`, with its parenthesis at `open`. */
  protected scanSubstitution(
    type: 'substitution' | 'process',
    start: number,
    open: number,
    quoted: boolean,
  ): number {
    const expansion = this.addExpansion(type, start, quoted);
    const { flags, expansions } = this;
    this.pos = open + 1;
    this.descend();
    expansion.code = this.parser.parseSubstitution(start);
    this.depth--;
    this.flags = flags;
    this.expansions = expansions;
    return (expansion.end = this.pos);
  }

  private scanDollar(start: number, quoted: boolean): number {
    const pos = this.skipSplices(start + 1);
    const code = this.at(pos);
    if (isNameStart(code)) {
      const end = skipNameChars(this.codes, pos + 1, this.end);
      return this.endParameter(this.addExpansion('parameter', start, quoted), pos, end);
    }
    if (code === Char.OpenParen) {
      if (this.at(pos + 1) !== Char.OpenParen || !closesAsArithmetic(this.source, pos, this.end)) {
        return this.scanSubstitution('substitution', start, pos, quoted);
      }
      const expansion = this.addExpansion('arithmetic', start, quoted);
      return (expansion.end = this.scanArithmetic(pos));
    }
    if (code === Char.OpenBrace) {
      if (IS_SPACE[this.at(pos + 1)] === 1) return this.scanBracedCommands(start, pos + 1, quoted);
      const expansion = this.addExpansion('parameter', start, quoted);
      return this.endParameter(expansion, pos + 1, this.scanBraced(start, pos + 1, quoted));
    }
    // bash's old `$[1 << 2]`. In quotes nothing in it could be misread.
    const close = quoted ? pos : skipSubscript(this.codes, pos, this.end);
    if (close > pos) return (this.addExpansion('arithmetic', start, quoted).end = close);
    if (code === Char.Quote && !quoted) return this.scanAnsiQuoted(pos);
    if (isDigit(code) || (code > 0 && SPECIAL_PARAMETERS.includes(String.fromCharCode(code)))) {
      return this.endParameter(this.addExpansion('parameter', start, quoted), pos, pos + 1);
    }
    return start + 1;
  }

  private endParameter(expansion: Expansion<Code>, nameStart: number, end: number): number {
    const { text } = this.source;
    const first = this.at(nameStart);
    if (first === Char.Question || text.startsWith('PIPESTATUS', nameStart)) {
      this.flags |= WordFlag.ReadsStatus;
    }
    if (first === Char.At || (this.at(end - 1) === Char.CloseBrace && text.endsWith('[@]}', end))) {
      this.flags |= WordFlag.Splits;
    }
    return (expansion.end = end);
  }

  private scanBraced(start: number, nameStart: number, quoted: boolean): number {
    let pos = skipSubscript(
      this.codes,
      skipNameChars(this.codes, nameStart + 1, this.end),
      this.end,
    );
    // In "${x:-it's}" the quote is an ordinary character; in "${x#'}'}" it quotes.
    const quotesCount = !quoted || PATTERN_OPERATORS.includes(this.source.text[pos]);
    this.descend();
    for (pos = nameStart; pos < this.end && this.codes[pos] !== Char.CloseBrace;) {
      pos = this.codes[pos] === Char.Quote && !quotesCount ? pos + 1 : this.scanPart(pos, quoted);
    }
    this.depth--;
    return pos < this.end ? pos + 1 : this.unclosed(start, '${', '}');
  }

  /** `${ commands; }` of ksh and bash 5.3. */
  private scanBracedCommands(start: number, first: number, quoted: boolean): number {
    const expansion = this.addExpansion('substitution', start, quoted);
    const close = closingBrace(this.source, first, this.end);
    if (close < 0) return (expansion.end = this.unclosed(start, '${', '}'));
    this.descend();
    expansion.code = this.parser.parseBackquoted(this.source.window(first, close));
    this.depth--;
    return (expansion.end = close + 1);
  }

  private scanBackquoted(open: number, quoted: boolean): number {
    const { codes, end, notes } = this;
    const expansion = this.addExpansion('substitution', open, quoted);
    let close = open + 1;
    while (close < end && codes[close] !== Char.Backquote) {
      close += codes[close] === Char.Backslash ? 2 : 1;
    }
    if (close >= end) return (expansion.end = this.unclosed(open, '`', '`'));
    // bash looks inside backquotes only when it runs them, so a mistake there is no refusal.
    const { muted } = notes;
    notes.muted = true;
    this.descend();
    expansion.code = this.parser.parseBackquoted(
      unquoteBackquoted(this.source, open + 1, close, quoted),
    );
    this.depth--;
    notes.muted = muted;
    return (expansion.end = close + 1);
  }

  private addExpansion(
    type: Expansion<Code>['type'],
    start: number,
    quoted: boolean,
  ): Expansion<Code> {
    const expansion = new ExpansionNode<Code>(type, start, quoted);
    this.expansions = append(this.expansions, expansion);
    this.flags |=
      quoted || type === 'process' ? WordFlag.Expands : WordFlag.Expands | WordFlag.Splits;
    return expansion;
  }
}
