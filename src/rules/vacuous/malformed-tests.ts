// Calls of `test` and `[` that end in an error, and so fail whatever they are asked about.
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { Invocation } from '../../model/commands/invocation';
import type { Scope } from '../../model/scope';
import { shellOf } from '../../model/shell';
import { mayVanish } from '../../parser/test-calls';
import { BINARY_OPERATOR, UNARY_OPERATOR, type Primary } from '../../parser/test-expression';
import type { SimpleCommand, Word } from '../../parser/tree';
import { isNumber, mayMultiply } from '../../parser/words';
import type { Flaw } from './check';

const FAILS = 'so it fails whatever it is asked about';
/** `-neq`, `=>`: meant as an operator, whatever the words beside it expand to. */
const OPERATOR_LIKE = /^(?:-[a-z]{2,3}|[=!<>]{2,3})$/;

export function errorOfTest(call: Invocation, primaries: readonly Primary[], scope: Scope): Flaw {
  const { name, words } = call;
  if (name === '[' && lacksBracket(words)) {
    return `this '[' does not end in a ']' of its own, ${FAILS}; put a space before the ']', or add one`;
  }
  // The `test` of ksh knows `=~`, ignores extra operands, and takes any word for arithmetic.
  const isKsh = (): boolean => shellOf(scope.unit.file) === 'ksh';
  for (const { words: operands } of primaries) {
    if (operands.length === 3 && textOf(operands[1]) === '=~' && !isKsh()) {
      return `'${name}' knows no '=~', ${FAILS}; write '[[ ]]'`;
    }
    const isTooLong = hasExtraOperands(operands) || comparesTextAsNumber(operands);
    if (hasWrongOperator(operands) || (isTooLong && !isKsh())) {
      return `this test is malformed, ${FAILS}; mend its operands`;
    }
  }
}

/** `[$? -ne 0 ]` and `[-f log ]` run a command that does not exist. */
export function flawOfGluedBracket(command: SimpleCommand): Flaw {
  const { source, nameStart, nameEnd } = command;
  const isGlued =
    source.codes[nameStart] === Char.OpenBracket &&
    nameEnd > nameStart + 1 &&
    /^\[\[?[-!$"'].*\s.*\]/s.test(source.text.slice(nameStart, command.end));
  return isGlued ? `with no space after the '[', this is no test, ${FAILS}; add it` : undefined;
}

/** In `[ "$@"` and `[ a = b $rest` an expansion may supply it. */
function lacksBracket(words: readonly Word[]): boolean {
  const last = words.at(-1);
  if (!last || last.flags & WordFlag.Opaque || mayVanish(last)) return false;
  return literalValue(last) !== ']';
}

function isOneField(word: Word): boolean {
  return isNumber(word) || !(mayMultiply(word) || word.flags & WordFlag.Opaque);
}

/** `[ a b ]`, `[ "$a" = ]`, `[ $n -neq 0 ]`, `[ $? -n 0 ]` */
function hasWrongOperator(operands: readonly Word[]): boolean {
  const [first, second, third] = operands.map(literalValue);
  if (operands.length === 2) {
    const mayBeUnary =
      first === null ? !BINARY_OPERATOR.test(second ?? '') : UNARY_OPERATOR.test(first);
    return !mayBeUnary && operands.every(isOneField);
  }
  if (operands.length !== 3 || second === null || BINARY_OPERATOR.test(second)) return false;
  // In `[ $not -f log ]` the first word may be a `!`, or nothing.
  const comparesNumber = /^-[a-su-z]$/.test(second) && /^\d+$/.test(third ?? '');
  const isUnaryFirst = UNARY_OPERATOR.test(first ?? '');
  const mayBeNegated = first === null && !isNumber(operands[0]) && UNARY_OPERATOR.test(second);
  return (
    OPERATOR_LIKE.test(second) ||
    comparesNumber ||
    (!isUnaryFirst && !mayBeNegated && operands.every(isOneField))
  );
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
  const isText = (word: Word): boolean => /^[a-z][\w ]*$/i.test(literalValue(word) ?? '');
  return (
    operands.length === 3 &&
    /^-(?:eq|ne|[lg][te])$/.test(textOf(operands[1])) &&
    operands.some(isText)
  );
}
