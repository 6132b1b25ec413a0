// POSIX regular expressions, with GNU's additions.

const BRACKETS = String.raw`\[\^?\]?(?:\[([:=.])[^\]]*\1\]|[^\]])*\]`;
const EXTENDED_TOKEN = new RegExp(String.raw`${BRACKETS}|\{\d*,?\d*\}|\\?.`, 'gs');
const BASIC_TOKEN = new RegExp(String.raw`${BRACKETS}|\\\{\d*,?\d*\\\}|\\?.`, 'gs');
/** A longer outline could keep the matcher trying its empty branches for minutes. */
const MAX_OUTLINE_LENGTH = 48;

/**
 * Whether every text matches, as with `[0-9]*`, `^x*` and `a|`. JavaScript's own parser and matcher
 * decide it, on an outline of the pattern in which `x` stands for whatever takes a character.
 */
export function matchesAnything(pattern: string, syntax: 'basic' | 'extended'): boolean {
  const tokens =
    syntax === 'basic'
      ? (pattern.match(BASIC_TOKEN) ?? []).map(toExtended)
      : (pattern.match(EXTENDED_TOKEN) ?? []);
  const outline = tokens.map(outlineOf).join('').replace(/xx+/g, 'xx');
  try {
    return outline.length <= MAX_OUTLINE_LENGTH && new RegExp(outline).test('y');
  } catch {
    return false;
  }
}

function outlineOf(token: string): string {
  if (/^(?:[*?]|\{0*(?:,\d*)?\})$/.test(token)) return '?';
  if (/^(?:\+|\{[\d,]+\})$/.test(token)) return '';
  return /^[()|^$]$/.test(token) ? token : 'x';
}

/** In the basic syntax most operators take a backslash, and an anchor counts only at an end. */
function toExtended(token: string, index: number, tokens: readonly string[]): string {
  if (/^\\[(){|?+]/.test(token)) return token.replaceAll('\\', '');
  const isText =
    /^[()|?+]$/.test(token) ||
    (token === '^' && !/^\\[(|]$/.test(tokens[index - 1] ?? '\\(')) ||
    (token === '$' && !/^\\[)|]$/.test(tokens[index + 1] ?? '\\)'));
  return isText ? 'x' : token;
}
