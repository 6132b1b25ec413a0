import { Char, isNameStart, skipNameChars } from './chars';

/** No real subscript is longer, and the limit keeps time linear on a line of stray brackets. */
const MAX_SUBSCRIPT_LENGTH = 400;

/** Where the value starts in `name=…`, `name+=…` or `name[i]=…`, or -1 for any other word. */
export function assignedValueStart(codes: Uint8Array, start: number, end: number): number {
  if (!isNameStart(codes[start]) && codes[start] !== Char.Opaque) return -1;
  let pos = start;
  do pos = skipNameChars(codes, pos + 1, end);
  while (pos < end && codes[pos] === Char.Opaque);
  return skipEquals(codes, skipSubscript(codes, pos, end), end);
}

/** The offset after the `=` or `+=` at `pos`, or -1. */
export function skipEquals(codes: Uint8Array, pos: number, end: number): number {
  if (pos < end && codes[pos] === Char.Plus) pos++;
  return pos < end && codes[pos] === Char.Equals ? pos + 1 : -1;
}

/** The offset after the `[…]` at `open`, or `open` if none starts there and closes on its line. */
export function skipSubscript(codes: Uint8Array, open: number, end: number): number {
  if (codes[open] !== Char.OpenBracket) return open;
  const limit = Math.min(end, open + MAX_SUBSCRIPT_LENGTH);
  let depth = 0;
  for (let pos = open; pos < limit && codes[pos] !== Char.Newline; pos++) {
    if (codes[pos] === Char.OpenBracket) depth++;
    else if (codes[pos] === Char.CloseBracket && --depth === 0) return pos + 1;
  }
  return open;
}
