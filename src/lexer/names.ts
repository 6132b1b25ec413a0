import { KEYWORDS, Token } from './tokens';

/** A plain word where a command starts. */
export interface Name {
  readonly text: string;
  /** The keyword that it is, or else `Token.Word`. */
  readonly token: Token;
}

interface RecentName extends Name {
  readonly length: number;
  readonly tail: number;
}

/** The characters of nearly all command names. None of them quotes, assigns or ends a word. */
export const IN_NAME = new Uint8Array(256).map((_, code) =>
  Number(/[\w./-]/.test(String.fromCharCode(code))),
);
export const MAX_NAME_LENGTH = 64;

/** This many ASCII characters fit in a small integer, at seven bits each. */
const TAIL_LENGTH = 4;
export const TAIL_MASK = 2 ** (7 * TAIL_LENGTH) - 1;

const SLOTS = 4093;
const recent = new Array<RecentName>(SLOTS).fill({
  text: '',
  token: Token.Word,
  length: 0,
  tail: 0,
});
/** The characters of each recent name, as they compare faster here than in its text. */
const spellings = new Uint8Array(SLOTS * MAX_NAME_LENGTH);

/**
 * Suites call the same few commands over and over. Sharing one string for each spares making and
 * hashing a new one every time. `tail` holds the name's last characters, and so all of `git`.
 */
export function nameAt(codes: Uint8Array, start: number, end: number, tail: number): Name {
  const length = end - start;
  const slot = (tail + length) % SLOTS;
  const name = recent[slot];
  if (name.tail === tail && name.length === length) {
    const shift = slot * MAX_NAME_LENGTH - start;
    let pos = end - TAIL_LENGTH - 1;
    while (pos >= start && codes[pos] === spellings[pos + shift]) pos--;
    if (pos < start) return name;
  }
  return remember(codes.subarray(start, end), tail, slot);
}

function remember(codes: Uint8Array, tail: number, slot: number): RecentName {
  spellings.set(codes, slot * MAX_NAME_LENGTH);
  // A slice of the script's text would keep all of it alive.
  const text = Reflect.apply(String.fromCharCode, null, codes) as string;
  return (recent[slot] = {
    text,
    token: KEYWORDS.get(text) ?? Token.Word,
    length: text.length,
    tail,
  });
}
