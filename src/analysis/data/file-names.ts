// What a word says of the files that it may stand for.
import { EXPECTATION_WORDS, OUTPUT_WORDS } from '../../harness/commands';
import { Char } from '../../lexer/chars';
import { WordFlag } from '../../lexer/tokens';
import { unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { hasGlob } from '../../parser/words';
import { nearest } from '../../support/spelling';

/** A `*` stands for whatever an expansion or a glob supplies. */
export type Pattern = string;

const NAME_OR_PATTERN = /[\w.+*-]+(?![\w.+*/-])/g;

/** Every name and pattern in a word, without directories. `--file=a` and `"cmp a b"` hold some too. */
export function namesInWord(word: Word): Pattern[] {
  return patternOf(word).match(NAME_OR_PATTERN) ?? [];
}

export function patternOf(word: Word): Pattern {
  let text = unquotedText(word);
  if (word.flags === 0 || hasGlob(word)) {
    text = text.replace(/\?|\[[^\]]*\]|\{[^$}]*,[^}]*\}/g, (glob) => '*'.repeat(glob.length));
  } else text = text.replaceAll('*', ' ');
  if (!(word.flags & (WordFlag.Expands | WordFlag.Opaque))) return text;
  const codes = unquotedCodes(word);
  let pattern = '';
  for (let start = 0; start < text.length;) {
    const opaque = codes.indexOf(Char.Opaque, start);
    if (opaque < 0) return pattern + text.slice(start);
    pattern += `${text.slice(start, opaque)}*`;
    for (start = opaque; codes[start] === Char.Opaque;) start++;
  }
  return pattern;
}

/** Whether some name could match both. Goes by their ends, and so errs towards yes. */
export function mayOverlap(one: Pattern, other: Pattern): boolean {
  const [ones, others] = [one.split('*'), other.split('*')];
  if (ones.length === 1) return others.length === 1 ? one === other : matches(one, others);
  if (others.length === 1) return matches(other, ones);
  const [head, tail, otherHead, otherTail] = [
    ones[0],
    ones[ones.length - 1],
    others[0],
    others[others.length - 1],
  ];
  return (
    (head.startsWith(otherHead) || otherHead.startsWith(head)) &&
    (tail.endsWith(otherTail) || otherTail.endsWith(tail))
  );
}

function matches(name: string, pieces: readonly string[]): boolean {
  const isFramed = name.startsWith(pieces[0]) && name.endsWith(pieces[pieces.length - 1]);
  return isFramed && pieces.every((piece) => name.includes(piece));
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

/** Whether one name is easily written for the other, as `out` for `err` or `a.err` for `b.err`. */
export function areSimilar(one: string, other: string): boolean {
  if (isExpectation(one) !== isExpectation(other)) return false;
  if (isOutputName(one) && isOutputName(other)) return true;
  const reach = Math.min(2, Math.floor(Math.min(one.length, other.length) / 3));
  return nearest(one, [other], reach) !== undefined;
}

/** `expect.bigFile2` has the parts `expect`, `big` and `file`. */
function partsOf(name: string): string[] {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+/g) ?? []).map((part) => part.toLowerCase());
}
