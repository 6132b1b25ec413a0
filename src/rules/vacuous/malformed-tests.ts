// Calls of `test` and `[` that end in an error, and so fail whatever they are asked about.
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { Invocation } from '../../model/commands/invocation';
import { shellOf, type ScriptFile } from '../../model/script-file';
import { mayVanish } from '../../parser/test-calls';
import { BINARY_OPERATOR, UNARY_OPERATOR, type Primary } from '../../parser/test-expression';
import type { Command, Word } from '../../parser/tree';
import { isNumber, mayMultiply } from '../../parser/words';
import type { Flaw } from './check';

const FAILS = 'so it fails whatever it is asked about';
/** `-neq`, `=>`: meant as an operator, whatever the words beside it expand to. */
const OPERATOR_LIKE = /^(?:-[a-z]{2,3}|[=!<>]{2,3})$/;

export function errorOfTest(
  call: Invocation,
  primaries: readonly Primary[],
  file: ScriptFile,
): Flaw {
  if (call.name === '[' && lacksBracket(call.words.at(-1))) {
    return `this '[' does not end in a ']' of its own, ${FAILS}; put a space before the ']', or add one`;
  }
  for (const { words } of primaries) {
    const isMatch = words.length === 3 && textOf(words[1]) === '=~';
    const isRefused = isMatch || hasExtraOperands(words) || comparesTextAsNumber(words);
    // The `test` of ksh knows `=~`, ignores extra operands, and takes any word for arithmetic.
    const isStrict = isRefused && shellOf(file) !== 'ksh';
    if (isStrict && isMatch) return `'${call.name}' knows no '=~', ${FAILS}; write '[[ ]]'`;
    if (isStrict || hasWrongOperator(words)) {
      return `this test is malformed, ${FAILS}; mend its operands`;
    }
  }
}

/** `[$? -ne 0 ]` and `[-f log ]` run a command that does not exist. */
export function flawOfGluedBracket({ source, nameStart, end }: Command): Flaw {
  const isGlued = /^\[\[?[-!$"'].*\s.*\]/s.test(source.text.slice(nameStart, end));
  return isGlued ? `with no space after the '[', this is no test, ${FAILS}; add it` : undefined;
}

/** In `[ "$@"` and `[ a = b $rest` an expansion may supply it. */
function lacksBracket(last: Word | undefined): boolean {
  if (!last || last.flags & WordFlag.Opaque || mayVanish(last)) return false;
  return literalValue(last) !== ']';
}

function isOneField(word: Word): boolean {
  return isNumber(word) || !(mayMultiply(word) || word.flags & WordFlag.Opaque);
}

/** `[ a b ]`, `[ "$a" = ]`, `[ $n -neq 0 ]`, `[ $? -n 0 ]` */
function hasWrongOperator(operands: readonly Word[]): boolean {
  const [first, second, third] = operands.map(literalValue);
  const isUnary = UNARY_OPERATOR.test(first ?? '');
  const isBinary = BINARY_OPERATOR.test(second ?? '');
  if (operands.length === 2) {
    return (first === null ? isBinary : !isUnary) && operands.every(isOneField);
  }
  if (operands.length !== 3 || second === null || isBinary) return false;
  const comparesNumber = /^-[a-su-z]$/.test(second) && /^\d+$/.test(third ?? '');
  if (OPERATOR_LIKE.test(second) || comparesNumber) return true;
  // In `[ $not -f log ]` the first word may be a `!`, or nothing.
  const mayBeNegated = first === null && !isNumber(operands[0]) && UNARY_OPERATOR.test(second);
  return !isUnary && !mayBeNegated && operands.every(isOneField);
}

/** `[ -d a b ]`, `[ "$a" = b c ]` */
function hasExtraOperands(operands: readonly Word[]): boolean {
  const [first, second] = operands.map((word) => literalValue(word) ?? '');
  const expected = BINARY_OPERATOR.test(second) ? 3 : UNARY_OPERATOR.test(first) ? 2 : Infinity;
  // A variable may hold `-a`.
  const mayJoin = operands.length > expected + 1 && literalValue(operands[expected]) === null;
  return operands.length > expected && !mayJoin && operands.every(isOneField);
}

/** `[ "$state" -eq ready ]` */
function comparesTextAsNumber(operands: readonly Word[]): boolean {
  const isNumeric = operands.length === 3 && /^-(?:eq|ne|[lg][te])$/.test(textOf(operands[1]));
  return isNumeric && operands.some((word) => /^[a-z][\w ]*$/i.test(literalValue(word) ?? ''));
}
