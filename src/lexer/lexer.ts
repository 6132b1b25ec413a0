import {
  Char,
  CHAR_CLASS,
  CharClass,
  IS_SPACE,
  isBlank,
  isDigit,
  isNameStart,
  skipNameChars,
} from './chars';
import { findTerminator } from './heredoc';
import { closesAsArithmetic, startsWithCommands } from './lookahead';
import { IN_NAME, MAX_NAME_LENGTH, nameAt, TAIL_MASK } from './names';
import { WordNode } from './nodes';
import type { Notes } from './notes';
import type { QuoteRecovery } from './quote-scanner';
import type { Source } from './source';
import {
  KEYWORDS,
  LONGEST_KEYWORD,
  NONE,
  Token,
  WordFlag,
  type Heredoc,
  type NestedParser,
  type Word,
} from './tokens';
import { unquotedText } from './unquote';
import { WordScanner } from './word-scanner';

/** They seek, write only on success, or strip a here-doc's indentation. */
const KSH_REDIRECT = /^(?:<?>;|<<#|<##?|>#)/;

/** Turns characters into tokens. The current token lives in fields: `token`, `start` and `pos`. */
export class Lexer<Code> extends WordScanner<Code> {
  token = Token.End;
  start = 0;
  /** The text of the current word, once `readKeyword` has looked at it; '' if it is not plain. */
  name = '';
  /** Where the last word ends that `nextCommand` found to be a mere name, with no `(` after it. */
  plainNameEnd = -1;
  /** Where `next` last passed a line splice. */
  lastSplice = -1;
  /** How many `$(` are open. */
  openSubstitutions = 0;
  /** Here-docs whose text starts after the next newline. */
  private pendingHeredocs: Heredoc<Code>[] | null = null;

  constructor(
    source: Source,
    notes: Notes,
    recovery: QuoteRecovery | null,
    parser: NestedParser<Code>,
    /** Accept the here-doc terminators that only chainlint.pl accepts. */
    private readonly lenientHeredocs = false,
  ) {
    super(source, notes, recovery, parser);
  }

  next(): void {
    const { codes, end } = this;
    let { pos } = this;
    let code: number = Char.None;
    for (; pos < end; pos++) {
      code = codes[pos];
      if (code === Char.Space || code === Char.Tab) continue;
      if (code === Char.Backslash && this.at(pos + 1) === Char.Newline) this.lastSplice = pos++;
      else if (code === Char.Hash) pos = this.scanComment(pos) - 1;
      else break;
    }
    if (pos >= end) {
      this.setToken(Token.End, end, end);
    } else if (CHAR_CLASS[code] !== CharClass.Delimiter) {
      this.readWord(pos);
    } else if (code === Char.Newline) {
      const after = this.pendingHeredocs ? this.readHeredocs(pos + 1) : pos + 1;
      this.setToken(Token.Newline, pos, after);
    } else {
      this.readOperator(code, pos);
    }
  }

  /** Moves on to where a command may start: past any newlines, and with a keyword told as one. */
  nextCommand(): void {
    do {
      if (!this.pendingHeredocs && this.readPlainName()) return;
      this.next();
    } while (this.token === Token.Newline);
    this.readKeyword();
  }

  /** A method, so that the compiler does not take `token` to be the same after `next`. */
  is(token: Token): boolean {
    return this.token === token;
  }

  skipNewlines(): void {
    while (this.token === Token.Newline) this.next();
  }

  /** Where a command may start, turns a reserved word into its token. */
  readKeyword(): void {
    if (this.token !== Token.Word || this.pos === this.plainNameEnd) return;
    if (this.flags === 0) this.name = this.source.text.slice(this.start, this.pos);
    else this.name = this.flags === WordFlag.Spliced ? unquotedText(this.word()) : '';
    if (this.name.length <= LONGEST_KEYWORD) this.token = KEYWORDS.get(this.name) ?? Token.Word;
  }

  /** Whether the current token is the unquoted word `text`. */
  isWord(text: string): boolean {
    if (this.token !== Token.Word || this.pos - this.start !== text.length) return false;
    return this.source.text.startsWith(text, this.start);
  }

  word(): Word<Code> {
    const { source, start, pos, flags, expansions } = this;
    return new WordNode(source, start, pos, flags, expansions ?? NONE);
  }

  /** The first character after the current token and any blanks. */
  peek(): number {
    return this.at(this.skipBlanks(this.pos));
  }

  /** Whether `()` comes next, as it does after the name of a function. */
  precedesEmptyParens(): boolean {
    const open = this.skipBlanks(this.pos);
    return (
      this.at(open) === Char.OpenParen && this.at(this.skipBlanks(open + 1)) === Char.CloseParen
    );
  }

  /**
   * Like `next`, but first moves past arguments that have no quoting, without a token for each:
   * most words are such. Returns the end of the last word passed, which is at least the current one.
   */
  nextAfterPlainWords(): number {
    const { codes, end, pos: from } = this;
    let pos = from;
    while (pos < end && CHAR_CLASS[codes[pos]] <= CharClass.Blank) pos++;
    const stop = pos;
    const code = pos < end ? codes[pos] : Char.None;
    const isAnd = code === Char.Amp && stop + 1 < end && codes[stop + 1] === Char.Amp;
    // The last word may go on with quoting, or be the descriptor of a redirection.
    if (!isAnd && code !== Char.Newline) {
      while (pos > from && CHAR_CLASS[codes[pos - 1]] === CharClass.Plain) pos--;
    }
    this.pos = pos;
    while (pos > from && CHAR_CLASS[codes[pos - 1]] === CharClass.Blank) pos--;
    if (isAnd) this.setToken(Token.And, stop, stop + 2);
    else this.next();
    return pos;
  }

  /** Where no command can start, `!(` opens an extended glob. */
  extendNegatedGlob(): void {
    const { start, pos } = this;
    if (this.at(pos) !== Char.OpenParen || !this.isWord('!')) return;
    this.flags |= WordFlag.Grouped;
    this.setToken(Token.Word, start, this.scanWord(start, this.scanParenthesized(pos)));
  }

  /** After `>&`, bash takes the number of `1>file` for the descriptor to copy. */
  keepDescriptor(): void {
    const end = skipNameChars(this.codes, this.start, this.pos);
    if (end > this.start) this.setToken(Token.Word, this.start, end);
  }

  /** Where an assignment can stand, `name[` goes on to its `]=`. */
  extendSubscript(): void {
    const { codes, start, pos } = this;
    if (!isNameStart(codes[start])) return;
    const close = this.scanAssignedSubscript(skipNameChars(codes, start, pos), pos);
    if (close > pos) this.setToken(Token.Word, start, this.scanWord(start, close));
  }

  /** On a `(`, makes a word of the `((…))` that it starts, if it is arithmetic. */
  readArithmetic(isLoopHeader: boolean): boolean {
    const { source, start, end } = this;
    if (this.at(this.pos) !== Char.OpenParen || !closesAsArithmetic(source, start, end)) {
      return false;
    }
    if (!isLoopHeader && startsWithCommands(source, start, end)) return false;
    this.resetWord();
    this.flags = WordFlag.Grouped;
    this.setToken(Token.Word, start, this.scanArithmetic(start));
    return true;
  }

  /** Like `next`, for the right side of a comparison in `[[ ]]`. */
  nextPattern(): void {
    const start = this.skipBlanks(this.pos);
    this.resetWord();
    const end = this.scanPattern(start);
    if (end === start) this.next();
    else this.setToken(Token.Word, start, end);
  }

  queueHeredoc(heredoc: Heredoc<Code>): void {
    if (this.pendingHeredocs) this.pendingHeredocs.push(heredoc);
    else this.pendingHeredocs = [heredoc];
  }

  /** A newline inside `$( )` starts only the here-docs announced there. */
  suspendHeredocs(): Heredoc<Code>[] | null {
    const outer = this.pendingHeredocs;
    this.pendingHeredocs = null;
    return outer;
  }

  resumeHeredocs(outer: Heredoc<Code>[] | null): void {
    if (!outer) return;
    for (const heredoc of this.pendingHeredocs ?? NONE) outer.push(heredoc);
    this.pendingHeredocs = outer;
  }

  /** At the end of the source, settles here-docs that no newline followed. */
  finish(): void {
    if (this.pendingHeredocs && !this.lenientHeredocs) this.readHeredocs(this.end);
  }

  private skipBlanks(pos: number): number {
    pos = this.skipSplices(pos);
    while (isBlank(this.at(pos))) pos = this.skipSplices(pos + 1);
    return pos;
  }

  private setToken(token: Token, start: number, end: number): void {
    this.token = token;
    this.start = start;
    this.pos = end;
  }

  /** The short way for most commands. For any other, passes only white space and returns false. */
  private readPlainName(): boolean {
    const { codes, end } = this;
    let start = this.pos;
    while (start < end && IS_SPACE[codes[start]] === 1) start++;
    this.pos = start;
    let pos = start;
    let tail = 0;
    for (; pos < end && IN_NAME[codes[pos]] === 1; pos++) {
      tail = ((tail << 7) | codes[pos]) & TAIL_MASK;
    }
    if (pos === start || pos + 1 >= end || pos - start > MAX_NAME_LENGTH) return false;
    if (codes[pos] !== Char.Newline) {
      const next = codes[pos + 1];
      const mayOpen = next === Char.OpenParen || next === Char.Backslash || IS_SPACE[next] === 1;
      if (codes[pos] !== Char.Space || mayOpen) return false;
    }
    const { text, token } = nameAt(codes, start, pos, tail);
    this.name = text;
    this.plainNameEnd = pos;
    this.resetWord();
    this.setToken(token, start, pos);
    return true;
  }

  private readWord(start: number): void {
    this.resetWord();
    const end = this.scanWord(start, start);
    const after = this.at(end);
    if ((after === Char.Less || after === Char.Greater) && this.isDescriptor(start, end)) {
      this.setToken(Token.Redirect, start, this.scanRedirect(end));
    } else {
      this.setToken(Token.Word, start, end);
    }
  }

  /** A number, or bash's `{name}`. */
  private isDescriptor(start: number, end: number): boolean {
    const { codes } = this;
    if (codes[start] === Char.OpenBrace && isNameStart(codes[start + 1])) {
      return skipNameChars(codes, start + 1, end) === end - 1 && codes[end - 1] === Char.CloseBrace;
    }
    let pos = start;
    while (pos < end && isDigit(codes[pos])) pos++;
    return pos === end;
  }

  private readOperator(code: number, start: number): void {
    const second = this.skipSplices(start + 1);
    const next = this.at(second);
    switch (code) {
      case Char.Amp:
        if (next === Char.Amp) return this.setToken(Token.And, start, second + 1);
        if (next === Char.Greater) {
          return this.setToken(Token.Redirect, start, this.scanRedirect(second));
        }
        return this.setToken(Token.Amp, start, start + 1);
      case Char.Pipe:
        if (next === Char.Pipe) return this.setToken(Token.Or, start, second + 1);
        if (next !== Char.Amp) return this.setToken(Token.Pipe, start, start + 1);
        // In ksh, `|&` starts a coprocess.
        return this.setToken(this.isKsh ? Token.Amp : Token.Pipe, start, second + 1);
      case Char.Semi:
        if (next !== Char.Semi && next !== Char.Amp) {
          return this.setToken(Token.Semi, start, start + 1);
        }
        if (next === Char.Semi && this.at(second + 1) === Char.Amp) {
          return this.setToken(Token.EndOfArm, start, second + 2);
        }
        return this.setToken(Token.EndOfArm, start, second + 1);
      case Char.OpenParen:
        return this.setToken(Token.OpenParen, start, start + 1);
      case Char.CloseParen:
        return this.setToken(Token.CloseParen, start, start + 1);
      default:
        if (this.at(start + 1) === Char.OpenParen) return this.readWord(start);
        return this.setToken(Token.Redirect, start, this.scanRedirect(start));
    }
  }

  /** Returns the end of the operator whose first `<` or `>` is at `pos`. */
  private scanRedirect(pos: number): number {
    const ofKsh = this.isKsh && KSH_REDIRECT.exec(this.source.text.slice(pos, pos + 3));
    if (ofKsh) return Math.min(pos + ofKsh[0].length, this.end);
    const second = this.at(pos + 1);
    if (second === Char.Amp || second === Char.Greater) return pos + 2;
    if (this.codes[pos] === Char.Greater) return second === Char.Pipe ? pos + 2 : pos + 1;
    if (second !== Char.Less) return pos + 1;
    const third = this.at(pos + 2);
    return third === Char.Less || third === Char.Dash ? pos + 3 : pos + 2;
  }

  private readHeredocs(pos: number): number {
    const { source, end } = this;
    for (const heredoc of this.suspendHeredocs() ?? NONE) {
      const terminator = findTerminator(source, heredoc, pos, end, {
        lenient: this.lenientHeredocs || this.codes[heredoc.opener.start + 2] === Char.Hash,
        inSubstitution: this.openSubstitutions > 0,
      });
      if (terminator < 0) {
        const { opener, tag, stripsTabs } = heredoc;
        this.notes.unclosedHeredoc({ ...opener, tag, stripsTabs, content: this.span(pos, end) });
        heredoc.content = new WordNode(source, pos, end, WordFlag.Unclosed);
        return end;
      }
      heredoc.content = this.scanHeredocText(pos, terminator, heredoc.expands);
      pos = source.text.indexOf(heredoc.tag, terminator) + heredoc.tag.length;
      while (isBlank(this.at(pos))) pos++;
      if (this.at(pos) === Char.Newline) pos++;
    }
    return pos;
  }

  private scanHeredocText(start: number, end: number, expands: boolean): Word<Code> {
    this.resetWord();
    if (expands) {
      // bash parses this text only when it runs the command, so a mistake here is no refusal.
      const { end: outerEnd, notes } = this;
      const { muted } = notes;
      this.end = end;
      notes.muted = true;
      this.scanExpandingText(start, Char.None);
      notes.muted = muted;
      this.end = outerEnd;
      this.pendingHeredocs = null;
    }
    const { source, flags, expansions } = this;
    return new WordNode(source, start, end, flags, expansions ?? NONE);
  }
}
