// The grammar of `test`, `[` and `[[`.
import { textOf } from '../lexer/source';
import { literalValue } from '../lexer/unquote';
import type { Expression, Word } from './tree';

export const BINARY_OPERATOR = /^(?:[!=]?=|=~|[<>]|-(?:eq|ne|[lg][te]|[no]t|ef|[ao]))$/;
export const UNARY_OPERATOR = /^-[a-zA-Z]$/;

/** What stands between the `&&` and `||`, or the `-a` and `-o`, of an expression. */
export interface Primary {
  /** What joins it to the one before. */
  readonly joiner: 'and' | 'or' | '';
  /** Without the `!` before it and the parentheses around it. */
  readonly words: readonly Word[];
  readonly isNegated: boolean;
}

/** For the arguments of `test`. */
export function primariesOfTest(operands: readonly Word[]): Primary[] {
  const primaries: Primary[] = [];
  let joiner: Primary['joiner'] = '';
  let start = 0;
  operands.forEach((word, index) => {
    const joins = /^-[ao]$/.test(textOf(word)) && index > start && index < operands.length - 1;
    if (!joins || takesOperand(operands[index - 1])) return;
    primaries.push(primaryOf(joiner, operands.slice(start, index)));
    joiner = textOf(word) === '-a' ? 'and' : 'or';
    start = index + 1;
  });
  primaries.push(primaryOf(joiner, operands.slice(start)));
  return primaries;
}

/** In `test "$x" = -a` the `-a` is text. */
function takesOperand(word: Word): boolean {
  const text = literalValue(word) ?? '';
  return text === '!' || UNARY_OPERATOR.test(text) || BINARY_OPERATOR.test(text);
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
  while (start < end && !isComplete()) {
    const first = literalValue(words[start]);
    if (first === '!') isNegated = !isNegated;
    if (first === '!' || first === '(') start++;
    else if (literalValue(words[end - 1]) === ')' && end - start > 2) end--;
    else break;
  }
  return { joiner, words: words.slice(start, end), isNegated };
}
