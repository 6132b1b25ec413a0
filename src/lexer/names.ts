import { KEYWORDS, Token } from './tokens';

/** A plain word where a command starts. */
export interface Name {
  readonly text: string;
  /** The keyword that it is, or else `Token.Word`. */
  readonly token: Token;
}

/** The characters of nearly all command names. None of them quotes, assigns or ends a word. */
export const IN_NAME = new Uint8Array(256).map((_, code) =>
  Number(/[\w./-]/.test(String.fromCharCode(code))),
);
export const MAX_NAME_LENGTH = 64;

const SLOTS = 4096;
const recent = new Array<Name>(SLOTS).fill({ text: '', token: Token.Word });
/** The characters of each recent name, as they compare faster here than in its text. */
const spellings = new Uint8Array(SLOTS * MAX_NAME_LENGTH);

/**
 * Suites call the same few commands over and over. Sharing one string for each spares making and
 * hashing a new one every time. `hash` is any function of the characters from `start` to `end`.
 */
export function nameAt(codes: Uint8Array, start: number, end: number, hash: number): Name {
  const slot = hash & (SLOTS - 1);
  const shift = slot * MAX_NAME_LENGTH - start;
  let pos = start;
  while (pos < end && codes[pos] === spellings[pos + shift]) pos++;
  const isKnown = pos === end && recent[slot].text.length === end - start;
  return isKnown ? recent[slot] : remember(codes.subarray(start, end), slot);
}

function remember(codes: Uint8Array, slot: number): Name {
  spellings.set(codes, slot * MAX_NAME_LENGTH);
  // A slice of the script's text would keep all of it alive.
  const text = Reflect.apply(String.fromCharCode, null, codes) as string;
  return (recent[slot] = { text, token: KEYWORDS.get(text) ?? Token.Word });
}
