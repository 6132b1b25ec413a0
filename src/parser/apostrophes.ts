// A `'` that was meant as text, and ends a single-quoted title or body.
import { Char, isNameChar } from '../lexer/chars';
import type { Source, Span } from '../lexer/source';

/** A quote is judged by this much of its line, which keeps time linear on endless lines. */
export const LINE_REACH = 400;

export type ApostrophePlace = 'comment' | 'double quotes' | 'word';

/** Where the quote at `close` stands, if it was not meant to end the string that starts at `open`. */
export function placeOfApostrophe(
  { text }: Source,
  open: number,
  close: number,
  followsAnother = false,
): ApostrophePlace | undefined {
  const inside = text.slice(Math.max(open + 1, close - LINE_REACH), close);
  const before = inside.slice(inside.lastIndexOf('\n') + 1);
  const [rest] = text.slice(close + 1, close + LINE_REACH).split('\n');
  // A body of one line ends in a quote of its own.
  const after = before === inside && /^[^']*"[^']*'$/.test(rest) ? rest.slice(0, -1) : rest;
  // In `the 'x' option` and `don'\''t` the string carries on.
  if (!followsAnother && /^(?:[^'\s]*|\\'|"'")'/.test(after)) return;
  const isComment = /^\s*#/.test(before) || (/\s#\s/.test(before) && /^\w/.test(after));
  if (isComment && before !== inside) return 'comment';
  const isInWord = /[a-z\d]$/i.test(before) && /^[a-z]/i.test(after);
  const isInDoubleQuotes = before.replace(/\\./g, '').split('"').length % 2 === 0;
  // In `"'"$name"'"` the quotes are meant.
  if (isInDoubleQuotes && (isInWord || /^[^']*"[^']*$/.test(after))) return 'double quotes';
  return isInWord ? 'word' : undefined;
}

/** Two of them, as in `grep "can't" a && grep "won't" b`, leave a script that still parses. */
export function apostropheIn(words: readonly Span[]): Span | undefined {
  for (const { source, start, end } of words) {
    const close = source.codes[start] === Char.Quote ? source.find("'", start + 1, end) : end;
    const isInWord = close < end - 1 && isNameChar(source.codes[close + 1]);
    if (isInWord && placeOfApostrophe(source, start, close) === 'double quotes') {
      return { source, start: close, end: close + 1 };
    }
  }
}

export function blameApostrophe(place: ApostrophePlace): string {
  return place === 'comment'
    ? "this apostrophe in a comment ends the quoted body early; reword the comment, or write '\\''"
    : `this apostrophe ends the single quotes around it${place === 'word' ? '' : ', even within double quotes'}; write '\\''`;
}
