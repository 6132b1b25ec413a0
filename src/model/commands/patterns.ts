// What a word says of the text that it may expand to.
import { Char } from '../../lexer/chars';
import { WordFlag } from '../../lexer/tokens';
import { unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { hasGlob } from '../../parser/words';

/** A `*` stands for whatever an expansion or a glob supplies. */
export type Pattern = string;
export type Part = { readonly text: string; readonly isExpansion: boolean };

const GLOB = /\?|\[[^\]]*\]|\{[^$}]*,[^}]*\}/g;

export function patternOf(word: Word): Pattern {
  const text =
    word.flags === 0 || hasGlob(word)
      ? unquotedText(word).replace(GLOB, (glob) => '*'.repeat(glob.length))
      : unquotedText(word).replaceAll('*', ' ');
  if (!(word.flags & (WordFlag.Expands | WordFlag.Opaque))) return text;
  return partsOf(word, text).reduce((all, part) => all + (part.isExpansion ? '*' : part.text), '');
}

/** A word's value, as runs of literal text and of expansions. */
export function partsOf(word: Word, value = unquotedText(word)): Part[] {
  const codes = unquotedCodes(word);
  const parts = [];
  for (let start = 0, end = 0; start < codes.length; start = end) {
    const isExpansion = codes[start] === Char.Opaque;
    while (end < codes.length && (codes[end] === Char.Opaque) === isExpansion) end++;
    parts.push({ text: value.slice(start, end), isExpansion });
  }
  return parts;
}

/** Whether some name could match both. Goes by their ends, and so errs towards yes. */
export function mayOverlap(one: Pattern, other: Pattern): boolean {
  const [ones, others] = [one.split('*'), other.split('*')];
  if (ones.length === 1) return others.length === 1 ? one === other : matches(one, others);
  if (others.length === 1) return matches(other, ones);
  const [tail, otherTail] = [ones[ones.length - 1], others[others.length - 1]];
  const startAlike = ones[0].startsWith(others[0]) || others[0].startsWith(ones[0]);
  return startAlike && (tail.endsWith(otherTail) || otherTail.endsWith(tail));
}

function matches(name: string, pieces: readonly string[]): boolean {
  const isFramed = name.startsWith(pieces[0]) && name.endsWith(pieces[pieces.length - 1]);
  return isFramed && pieces.every((piece) => name.includes(piece));
}
