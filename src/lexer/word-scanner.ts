import { assignedValueStart, skipEquals, skipSubscript } from './assignment';
import { Char, CHAR_CLASS, CharClass, endsWord, isBlank } from './chars';
import { ExpansionScanner } from './expansion-scanner';
import { SpanNode } from './nodes';
import { WordFlag } from './tokens';

/** The upper layer of the lexer's work on characters: where a word ends. */
export class WordScanner<Code> extends ExpansionScanner<Code> {
  protected resetWord(): void {
    this.flags = 0;
    this.expansions = null;
  }

  /** Scans on from `pos` in the word that began at `start`, and returns its end. */
  protected scanWord(start: number, pos: number): number {
    const { codes, end } = this;
    while (pos < end) {
      const code = codes[pos];
      const charClass = CHAR_CLASS[code];
      if (charClass === CharClass.Plain || charClass === CharClass.Hash) {
        pos++;
      } else if (charClass === CharClass.Blank || code === Char.Newline) {
        break;
      } else if (charClass === CharClass.Delimiter) {
        const after = this.scanGroup(start, pos);
        if (after === pos) break;
        pos = after;
      } else if (code === Char.Backslash && this.at(pos + 1) === Char.Newline) {
        const after = this.skipSplices(pos);
        const opensArray = this.opensArray(start, pos, after);
        if (!opensArray && endsWord(this.at(after))) break;
        this.flags |= WordFlag.Spliced;
        pos = opensArray ? this.scanArray(after) : after;
      } else {
        pos = this.scanPart(pos, false);
      }
    }
    return pos;
  }

  /** A pattern in `[[ ]]`, where parentheses and `|` belong to the word. */
  protected scanPattern(start: number): number {
    let pos = start;
    for (;;) {
      const code = this.at(pos);
      if (code === Char.OpenParen) pos = this.scanParenthesized(pos);
      else if (code === Char.Pipe || !endsWord(code)) pos = this.scanPart(pos, false);
      else return pos;
    }
  }

  /** Notes the comment at `start` and returns the end of its line. */
  protected scanComment(start: number): number {
    const { source } = this;
    const end = source.find('\n', start, this.end);
    this.notes.comments.push(new SpanNode(source, start, end));
    return end;
  }

  /** Returns `pos` unless the operator character there is bash syntax that continues the word. */
  private scanGroup(start: number, pos: number): number {
    const code = this.codes[pos];
    if (code === Char.Less || code === Char.Greater) {
      if (this.at(pos + 1) !== Char.OpenParen) return pos;
      return this.scanSubstitution('process', pos, pos + 1, false);
    }
    if (code !== Char.OpenParen || pos === start) return pos;
    const before = this.source.text[pos - 1];
    if (before === '=') {
      return this.isKsh || this.opensArray(start, pos, pos) ? this.scanArray(pos) : pos;
    }
    const opensPattern = '?*+@!'.includes(before) || (this.isKsh && '~%}'.includes(before));
    // A lone `!(` may start a negated subshell; the parser knows, and asks again if it does not.
    if (!opensPattern || (before === '!' && pos === start + 1)) return pos;
    this.flags |= WordFlag.Grouped;
    return this.scanParenthesized(pos);
  }

  /** Whether the word is `name=` up to `end`, with a `(` at `open`. */
  private opensArray(start: number, end: number, open: number): boolean {
    return this.at(open) === Char.OpenParen && assignedValueStart(this.codes, start, end) === end;
  }

  /** In `[1 << 2]=x` blanks and operators belong to the word. Returns `pos` for any other word. */
  protected scanAssignedSubscript(open: number, pos: number): number {
    const close = skipSubscript(this.codes, open, this.end);
    if (close <= pos || skipEquals(this.codes, close, this.end) < 0) return pos;
    this.flags |= WordFlag.Grouped;
    while (pos < close) pos = this.scanPart(pos, false);
    return pos;
  }

  private scanElement(start: number): number {
    const isNegatedGlob = this.at(start) === Char.Bang && this.at(start + 1) === Char.OpenParen;
    return this.scanWord(
      start,
      isNegatedGlob ? this.scanParenthesized(start + 1) : this.scanAssignedSubscript(start, start),
    );
  }

  private scanArray(open: number): number {
    this.flags |= WordFlag.Array;
    this.descend();
    let pos = open + 1;
    for (;;) {
      pos = this.skipSplices(pos);
      const code = this.at(pos);
      let next: number;
      if (isBlank(code) || code === Char.Newline) next = pos + 1;
      else if (code === Char.Hash) next = this.scanComment(pos);
      // In ksh, arrays nest, and a compound variable holds declarations.
      else if (this.isKsh && code === Char.OpenParen) next = this.scanArray(pos);
      else next = this.scanElement(pos);
      if (next === pos && this.isKsh && code !== Char.CloseParen && pos < this.end) next++;
      if (next === pos) break;
      pos = next;
    }
    this.depth--;
    if (this.at(pos) === Char.CloseParen) return pos + 1;
    this.unclosed(open, '(', ')');
    return pos;
  }
}
