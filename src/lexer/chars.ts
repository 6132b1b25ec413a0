export const enum Char {
  None = -1,
  /** Stands for text that an outer shell expands, so that it lexes as part of one plain word. */
  Opaque = 0,
  Tab = 9,
  Newline = 10,
  Space = 32,
  Bang = 33,
  DoubleQuote = 34,
  Hash = 35,
  Dollar = 36,
  Percent = 37,
  Amp = 38,
  Quote = 39,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Dash = 45,
  Slash = 47,
  Semi = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  At = 64,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Backquote = 96,
  OpenBrace = 123,
  Pipe = 124,
  CloseBrace = 125,
  /** Stands for any character that means nothing to the shell. */
  Ordinary = 128,
}

/** `Plain` and `Blank` come first, so that one comparison finds both. */
export const enum CharClass {
  Plain,
  Blank,
  /** Ordinary inside a word, a comment at its start. */
  Hash,
  Quoting,
  /** A newline or the start of an operator. */
  Delimiter,
}

export const CHAR_CLASS = new Uint8Array(256);
for (const [characters, charClass] of [
  [' \t', CharClass.Blank],
  ['#', CharClass.Hash],
  ['\0\'"\\$`', CharClass.Quoting],
  ['\n;&|()<>', CharClass.Delimiter],
] as const) {
  for (const character of characters) CHAR_CLASS[character.charCodeAt(0)] = charClass;
}

/** Blanks and the newline. */
export const IS_SPACE = new Uint8Array(256);
for (const code of [Char.Space, Char.Tab, Char.Newline]) IS_SPACE[code] = 1;

export function isBlank(code: number): boolean {
  return code === Char.Space || code === Char.Tab;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isNameStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
}

export function isNameChar(code: number): boolean {
  return isNameStart(code) || isDigit(code);
}

const IN_VARIABLE_NAME = new Uint8Array(256).map((_, code) => Number(isNameChar(code)));

/** The end of the letters, digits and underscores from `pos` on. */
export function skipNameChars(codes: Uint8Array, pos: number, end: number): number {
  while (pos < end && IN_VARIABLE_NAME[codes[pos]] === 1) pos++;
  return pos;
}

export function endsWord(code: number): boolean {
  if (code === Char.None) return true;
  return CHAR_CLASS[code] === CharClass.Blank || CHAR_CLASS[code] === CharClass.Delimiter;
}
