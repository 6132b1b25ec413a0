// What people's names for files give away.
import { nearest } from '../../support/spelling';

const EXPECTATION_WORDS = ['expect', 'expected', 'exp'];
const OUTPUT_WORD = /^(?:actual|(?:std)?(?:out|err)|output|errors?|result|current)$/;

/** A file that holds what a test expects: `expect.big`, `fooExpected`, or a slip such as `expcet`. */
export function isExpectation(name: string): boolean {
  if (EXPECTATION_WORDS.includes(name) || name === 'except') return true;
  return /(?:(?<![a-z])e|E)\w*[xpXP]/.test(name) && partsOfName(name).some(isExpect);
}

function isExpect(part: string): boolean {
  if (EXPECTATION_WORDS.includes(part)) return true;
  // Of the words one slip away, `except`, `expert` and `aspect` are words of their own.
  if (!/^e[a-z]{4,8}$/.test(part) || part === 'expert' || part === 'except') return false;
  const words = EXPECTATION_WORDS.slice(0, 2);
  const sorted = (word: string): string => [...word].sort().join('');
  return words.map(sorted).includes(sorted(part)) || !!nearest(part, words, 1);
}

/** A file that holds what a command printed. */
export function isOutputName(name: string): boolean {
  return partsOfName(name).some((part) => OUTPUT_WORD.test(part));
}

export function isMisspelt(one: string, other: string): boolean {
  const edits = Math.min(2, Math.floor(Math.min(one.length, other.length) / 3));
  return nearest(one, [other], edits) !== undefined;
}

/** `expect.bigFile2` has the parts `expect`, `big` and `file`. */
function partsOfName(name: string): string[] {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+/g) ?? []).map((part) => part.toLowerCase());
}
