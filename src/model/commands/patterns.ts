// What a word says of the text that it may expand to.
import { Char } from '../../lexer/chars';
import { WordFlag } from '../../lexer/tokens';
import { unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { hasGlob } from '../../parser/words';

/** A `*` stands for whatever an expansion or a glob supplies. */
export type Pattern = string;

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
