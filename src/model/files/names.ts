// What a word says of the files that it may stand for.
import { EXPECTATION_WORDS, OUTPUT_WORDS } from '../../harness/commands';
import type { Word } from '../../parser/tree';
import { nearest } from '../../support/spelling';
import { patternOf, type Pattern } from '../commands/patterns';

const NAME_OR_PATTERN = /[\w.+*-]+(?![\w.+*/-])/g;

/** Every name and pattern in a word, without directories. `--file=a` and `"cmp a b"` hold some too. */
export function namesInWord(word: Word): Pattern[] {
  return patternOf(word).match(NAME_OR_PATTERN) ?? [];
}

/** A file that holds what a test expects, to judge by its name. */
export function isExpectation(name: string): boolean {
  if (EXPECTATION_WORDS.includes(name)) return true;
  return /e.*[xp]/i.test(name) && partsOf(name).some(isExpectationWord);
}

function isExpectationWord(part: string): boolean {
  if (EXPECTATION_WORDS.includes(part)) return true;
  // Of the words one slip away, those with other letters are words of their own: `expert`, `aspect`.
  const sorted = (word: string): string => [...word].sort().join('');
  const isShuffled = (word: string): boolean =>
    word.length === part.length && sorted(word) === sorted(part);
  const words = ['expect', 'expected'];
  return (
    /^e[a-z]{4,8}$/.test(part) &&
    part !== 'expert' &&
    (words.some(isShuffled) || nearest(part, words, 1) !== undefined)
  );
}

export function isOutputName(name: string): boolean {
  return partsOf(name).some((part) => OUTPUT_WORDS.includes(part));
}

/** `err`, `out2` or `list.out`: a name that only a redirection would give. */
export function isCaptureName(name: string): boolean {
  return /^(?:[\w.-]+\.)?(?:actual|(?:std)?(?:out|err)|output)\d*$/.test(name);
}

/** Whether one name is easily written for the other, as `out` for `err` or `a.err` for `b.err`. */
export function areSimilar(one: string, other: string): boolean {
  if (isExpectation(one) !== isExpectation(other)) return false;
  return (isOutputName(one) && isOutputName(other)) || isMisspelt(one, other);
}

export function isMisspelt(one: string, other: string): boolean {
  const reach = Math.min(2, Math.floor(Math.min(one.length, other.length) / 3));
  return nearest(one, [other], reach) !== undefined;
}

/** `expect.bigFile2` has the parts `expect`, `big` and `file`. */
function partsOf(name: string): string[] {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+/g) ?? []).map((part) => part.toLowerCase());
}
