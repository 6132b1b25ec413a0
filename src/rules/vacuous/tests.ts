// `test`, `[` and `[[`: the expressions whose answer does not depend on the code under test.
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { hasLiteralText, unquotedCodes, unquotedText } from '../../lexer/unquote';
import { functionsOf } from '../../model/names/functions';
import { isFunctionName } from '../../model/names/libraries';
import type { Scope } from '../../model/scope';
import { perFile } from '../../model/script-file';
import { goesByExitStatus } from '../../model/status/verdict';
import { currentLink, currentStatement } from '../../model/surroundings';
import { mayVanish } from '../../parser/test-calls';
import {
  primariesOfConditional,
  primariesOfTest,
  type Primary,
} from '../../parser/test-expression';
import type { Expression, Redirect, Word } from '../../parser/tree';
import { isNumber, mayMultiply, operatorOf, variableOf } from '../../parser/words';
import { failsOnPurpose } from '../intent/failures';
import { isNegated, SIGN_OF_VERDICT, type Check, type Flaw } from './check';
import { flawOfComparison, flawOfPair, PLACEHOLDER, type TestContext } from './comparisons';
import { assignedNames } from './dropped-dollar';
import { errorOfTest } from './malformed-tests';

const CONSTANT_TEST =
  /(?:\[|\btest)[^$`\n\]]{0,80} (?:-[nzao]|[!=]?=~?) [^$`\n\]|]{1,80}(?:\]|\|\|)/g;
const HABIT = 5;

export function flawOfTest(check: Check): Flaw {
  const { call, command, scope } = check;
  const { name, words } = call;
  const operands = name === '[' ? words.slice(0, -1) : words;
  const isClosed = name === 'test' || textOf(words.at(-1) ?? command) === ']';
  if (isClosed && !call.wrapper && !currentLink(scope).negated && isUsualForm(operands)) return;
  const primaries = primariesOfTest(operands);
  const flaw =
    errorOfTest(call, primaries, scope) ??
    (operands.length === 1 && command.redirects.some(looksLikeOperator)
      ? `in '${name}', '>' and '<' redirect and compare nothing; write '-gt' or '-lt'`
      : flawOfPrimaries(primaries, { name, scope, isNegated: isNegated(check) }));
  const isMeant = (): boolean =>
    isFunctionName(name, scope.unit.file) || testsTheShell(words, scope);
  return flaw && !isMeant() ? flaw : undefined;
}

export function flawOfConditional(expression: Expression, scope: Scope): Flaw {
  const context = { name: '[[', scope, isNegated: currentLink(scope).negated };
  const flaw = flawOfPrimaries(primariesOfConditional(expression), context);
  return flaw && !testsTheShell(expression.words, scope) ? flaw : undefined;
}

/** Many tests like `[[ ! -z x ]]` in one script are no slips: they test the shell itself. */
function testsTheShell(words: readonly Word[], { unit: { file } }: Scope): boolean {
  const isConstant = words.every(({ expansions }) => expansions.length === 0);
  return isConstant && countConstantTests(file) >= HABIT && goesByExitStatus(file);
}

const countConstantTests = perFile(({ lines }) => lines.text.match(CONSTANT_TEST)?.length ?? 0);

/** Most tests are like `test -f log`, `test $n -eq 3` or `test "$(frob)" = "$a"`, and need no closer look. */
function isUsualForm(words: readonly Word[]): boolean {
  if (words.length !== 3) return words.length === 2 && /^-[a-mo-y]$/.test(textOf(words[0]));
  const [left, right] = [words[0].expansions, words[2].expansions];
  const hasOneConstant = (left.length === 0) !== (right.length === 0);
  return textOf(words[1]) === '='
    ? hasOneConstant || !!left.at(0)?.code
    : hasOneConstant && /^-(?:eq|ne|[lg][te]) \d+$/.test(`${textOf(words[1])} ${textOf(words[2])}`);
}

/** `test $n > 3`, as opposed to `test $n >/dev/null`. */
function looksLikeOperator(redirect: Redirect): boolean {
  return /^[<>]$/.test(operatorOf(redirect)) && !textOf(redirect.target).startsWith('/dev/');
}

function flawOfPrimaries(primaries: readonly Primary[], context: TestContext): Flaw {
  let flaw = flawOfPair(primaries);
  for (const primary of primaries) {
    const { words } = primary;
    if (words.length === 1) flaw ??= flawOfLoneWord(primary, context);
    else if (words.length === 2) flaw ??= flawOfUnary(words, primaries.length === 1, context);
    else if (words.length === 3) flaw ??= flawOfComparison(primary, context);
  }
  return flaw;
}

function flawOfLoneWord({ words: [word], isNegated }: Primary, { name, scope }: TestContext): Flaw {
  const answer = isNegated ? 'false' : 'true';
  if (isAlwaysNumber(word, scope)) {
    return `a number is never empty, so this is always ${answer}; compare it, as in '-eq 0'`;
  }
  if (!hasOwnText(word) || isMeantToBeTrue(word, scope)) return;
  const isGlued = unquotedCodes(word).includes(Char.Equals);
  // In `test a$rest` the expansion may supply an operator.
  if (!isGlued && name !== '[[' && word.flags & WordFlag.Splits) return;
  const advice = isGlued
    ? "put spaces around the '='"
    : "add the operator that was meant, such as '-f'";
  return `with one operand that is never empty, '${name}' is always ${answer}; ${advice}`;
}

/** `while [ 1 ]` */
function isMeantToBeTrue(word: Word, { role }: Scope): boolean {
  return role === 'condition' && /^(?:1|true|:)$/i.test(unquotedText(word));
}

/** `$?`, arithmetic, or the `$status` of `run`. */
function isAlwaysNumber(word: Word, { unit: { file, list, kind } }: Scope): boolean {
  const followsRun = (): boolean =>
    kind === 'test' &&
    file.settings.harness.run !== null &&
    !assignedNames(file).has('status') &&
    /^\s*run /m.test(list.source.text.slice(list.statements[0].start, word.start));
  return isNumber(word) || (variableOf(word) === 'status' && followsRun());
}

/** Neither an outer shell nor a build supplies it, and it is no `(( ))`. */
function hasOwnText(word: Word): boolean {
  const isSupplied = word.flags & (WordFlag.Opaque | WordFlag.Grouped);
  return !isSupplied && hasLiteralText(word) && !PLACEHOLDER.test(textOf(word));
}

function flawOfUnary(words: readonly Word[], isAlone: boolean, context: TestContext): Flaw {
  const { name, scope } = context;
  const [operator, operand] = [textOf(words[0]), words[1]];
  if (operator !== '-n' && operator !== '-z') return;
  let flaw: Flaw;
  if (isAlwaysNumber(operand, scope)) {
    flaw = "a number is never empty, whatever its value; compare it, as in '-eq 0'";
  } else if (name === '[[' || !mayMultiply(operand)) {
    if (hasOwnText(operand)) {
      flaw =
        "the operand of this '-n' or '-z' is never empty; add the missing '$', or remove the text around it";
    }
  } else if (isAlone && operator === '-n' && mayVanish(operand)) {
    if (!(operand.flags & WordFlag.Opaque)) {
      flaw = `without quotes an empty operand vanishes, and '${name} -n' alone is true; quote it`;
    }
  }
  return flaw && !onlyGuardsAStep(scope) ? flaw : undefined;
}

/** Without `set -e`, `[ -n $dir ] && rm -r $dir` is common, and no part of the verdict. */
function onlyGuardsAStep(scope: Scope): boolean {
  const { file } = scope.unit;
  const around = scope.role === 'condition' && scope.parent ? scope.parent : scope;
  const { links, end } = currentStatement(around);
  const guarded = scope.list.source.text.slice(currentLink(scope).end, end);
  const isOfVerdict =
    SIGN_OF_VERDICT.test(guarded) || links.some((link) => failsOnPurpose(link, functionsOf(file)));
  // With an `else`, one of two outcomes is lost.
  return guarded !== '' && !/\belse\b/.test(guarded) && !isOfVerdict && goesByExitStatus(file);
}
