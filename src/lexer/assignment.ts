import { Char, isNameStart, skipNameChars } from './chars';

/** Where the value starts in `name=…`, `name+=…` or `name[i]=…`, or -1 for any other word. */
export function assignedValueStart(codes: Uint8Array, start: number, end: number): number {
  if (!isNameStart(codes[start]) && codes[start] !== Char.Opaque) return -1;
  let pos = start;
  do pos = skipNameChars(codes, pos + 1, end);
  while (pos < end && codes[pos] === Char.Opaque);
  if (pos < end && codes[pos] === Char.OpenBracket) {
    while (pos < end && codes[pos] !== Char.CloseBracket) pos++;
    pos++;
  }
  if (pos < end && codes[pos] === Char.Plus) pos++;
  return pos < end && codes[pos] === Char.Equals ? pos + 1 : -1;
}
