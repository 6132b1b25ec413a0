// The grammar of `test`, `[` and `[[`.
import { literalValue } from '../lexer/unquote';
import type { Expression, Word } from './tree';

export const BINARY_OPERATOR = /^(?:[!=]?=|=~|[<>]|-(?:eq|ne|[lg][te]|[no]t|ef|[ao]))$/;
/** Those of them that compare two texts or numbers. */
export const COMPARING_OPERATOR = /^(?:[!=]?=|=~|-(?:eq|ne|[lg][te]))$/;
export const UNARY_OPERATOR = /^-[a-zA-Z]$/;

/** What stands between the `&&` and `||`, or the `-a` and `-o`, of an expression. */
export interface Primary {
  /** What joins it to the one before. */
  readonly joiner: 'and' | 'or' | '';
  /** Without the `!` before it and the parentheses around it. */
  readonly words: readonly Word[];
  readonly isNegated: boolean;
}

/** For the arguments of `test`. Words that are too many go with the primary before them. */
export function primariesOfTest(operands: readonly Word[]): Primary[] {
  const texts = operands.map((word) => literalValue(word) ?? '');
  const isJoiner = (at: number): boolean => texts[at] === '-a' || texts[at] === '-o';
  const startsBinary = (at: number): boolean =>
    at + 2 < texts.length && BINARY_OPERATOR.test(texts[at + 1]) && !isJoiner(at + 1);
  const primaries: Primary[] = [];
  for (let start = 0, end = 0; start < texts.length; start = ++end) {
    while (/^[!(]$/.test(texts[end]) && (texts.length > 4 || !startsBinary(end))) end++;
    // In `test "$x" = -a` the `-a` is text.
    end += startsBinary(end) ? 3 : UNARY_OPERATOR.test(texts[end]) ? 2 : 1;
    while (end < texts.length && !(isJoiner(end) && end < texts.length - 1)) end++;
    const joiner = start === 0 ? '' : texts[start - 1] === '-a' ? 'and' : 'or';
    primaries.push(primaryOf(joiner, operands.slice(start, end)));
  }
  return primaries;
}

/** For `[[ ]]`, whose operators lie between its words. */
export function primariesOfConditional({ words }: Expression): Primary[] {
  const primaries: Primary[] = [];
  let joiner: Primary['joiner'] = '';
  let start = 0;
  for (let index = 1; index <= words.length; index++) {
    const { source, end } = words[index - 1];
    const gap = index < words.length ? source.text.slice(end, words[index].start) : '&&';
    if (!/&&|\|\|/.test(gap)) continue;
    primaries.push(primaryOf(joiner, words.slice(start, index)));
    joiner = gap.includes('&&') ? 'and' : 'or';
    start = index;
  }
  return primaries;
}

function primaryOf(joiner: Primary['joiner'], words: readonly Word[]): Primary {
  let [start, end] = [0, words.length];
  let isNegated = false;
  // In `test ! = "$x"` the `!` is text.
  const isComplete = (): boolean =>
    end - start === 1 ||
    (end - start === 3 && BINARY_OPERATOR.test(literalValue(words[start + 1]) ?? ''));
  const isUnary = (first: string | null): boolean =>
    end - start === 2 && UNARY_OPERATOR.test(first ?? '');
  while (start < end && !isComplete()) {
    const first = literalValue(words[start]);
    if (first === '!') isNegated = !isNegated;
    if (first === '!' || first === '(') start++;
    else if (literalValue(words[end - 1]) === ')' && !isUnary(first)) end--;
    else break;
  }
  return { joiner, words: words.slice(start, end), isNegated };
}
