// Regular expressions that ask less than they seem to.
import { textOf } from '../../lexer/source';
import type { Word } from '../../parser/tree';

const BRACKETS = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]/g;
const QUOTED_OR_ESCAPED = /\\.|'[^']*'|"(?:[^"\\]|\\.)*"/gs;
/** Nothing but characters that may each be left out. An anchor asks something. */
const ALL_OPTIONAL = /^(?:[^*?^$][*?])*$/;

/** Whether an extended regular expression is content with no text at all, as `[0-9]*` and `a|` are. */
export function matchesAnything(pattern: string): boolean {
  const plain = pattern
    .replace(/\\./gs, 'x')
    .replace(BRACKETS, 'x')
    .replace(/\(.*\)/s, 'x');
  return plain.split('|').some((branch) => ALL_OPTIONAL.test(branch));
}

/** A basic regular expression as an extended one, in which `|`, `?` and parentheses need no backslash. */
export function extendedFromBasic(pattern: string): string {
  return pattern.replace(/\\.|[|?()]/gs, (text) => {
    if (text.length === 1) return `\\${text}`;
    return '|?()'.includes(text[1]) ? text[1] : text;
  });
}

/** The pattern after `=~`, where whatever is quoted or expanded is mere text. */
export function conditionalPattern(word: Word): string {
  return textOf(word)
    .replace(QUOTED_OR_ESCAPED, (text) => (text[0] === '\\' ? 'x' : 'xx'))
    .replace(/\$\{.*\}|\$\(.*\)|`.*`/s, 'xx');
}

/** Whether quotes have made mere text of what is plainly a regular expression. */
export function isQuotedRegexp(word: Word): boolean {
  return /^(?:'[^']*'|"[^"]*")$/.test(textOf(word)) && /^.\^|\.\*|\[0-9\]/.test(textOf(word));
}
