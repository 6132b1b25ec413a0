// `test`, `[` and `[[`: the expressions whose answer does not depend on the code under test.
import { RUN } from '../../harness/run';
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { hasLiteralText, unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { Invocation } from '../../model/commands/invocation';
import { findFunction, functionsOf } from '../../model/names/functions';
import type { Scope } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import { goesByExitStatus } from '../../model/status/verdict';
import { mayVanish } from '../../parser/test-calls';
import {
  primariesOfConditional,
  primariesOfTest,
  type Primary,
} from '../../parser/test-expression';
import type { Expression, Redirect, Word } from '../../parser/tree';
import { isNumber, mayMultiply, operatorOf, variableOf } from '../../parser/words';
import { failsOnPurpose } from '../intent/failures';
import { isNegated, SIGN_OF_VERDICT, type Flaw } from './check';
import { flawOfComparison, flawOfPair, PLACEHOLDER, type TestContext } from './comparisons';
import { assignedNames } from './dropped-dollar';
import { errorOfTest } from './malformed-tests';

const CONSTANT_TEST =
  /(?:\[|\btest)[^$`\n\]]{0,80} (?:-[nzao]|[!=]?=~?) [^$`\n\]|]{1,80}(?:\]|\|\|)/g;
const HABIT = 5;
const NUMBER = "a number is never empty, whatever its value; compare it, as in '-eq 0'";
const NEVER_EMPTY =
  "the operand of this '-n' or '-z' is never empty; add the missing '$', or remove the text around it";

export function flawOfTest(call: Invocation, scope: Scope): Flaw {
  const { name, words, wrappers } = call;
  const { command, link, file } = scope;
  const operands = name === '[' ? words.slice(0, -1) : words;
  const isClosed = name === 'test' || textOf(words.at(-1) ?? command) === ']';
  if (isClosed && wrappers.length === 0 && !link.negated && isUsualForm(operands)) return;
  const primaries = primariesOfTest(operands);
  const flaw =
    errorOfTest(call, primaries, file) ??
    (operands.length === 1 && command.redirects.some(looksLikeOperator)
      ? `in '${name}', '>' and '<' redirect and compare nothing; write '-gt' or '-lt'`
      : flawOfPrimaries(primaries, { name, scope, isNegated: isNegated(call, scope) }));
  return flaw && !findFunction(name, file) && !testsTheShell(words, file) ? flaw : undefined;
}

export function flawOfConditional(expression: Expression, scope: Scope): Flaw {
  const context = { name: '[[', scope, isNegated: scope.link.negated };
  const flaw = flawOfPrimaries(primariesOfConditional(expression), context);
  return flaw && !testsTheShell(expression.words, scope.file) ? flaw : undefined;
}

/** Many tests like `[[ ! -z x ]]` in one script are no slips: they test the shell itself. */
function testsTheShell(words: readonly Word[], file: ScriptFile): boolean {
  const isConstant = words.every(({ expansions }) => expansions.length === 0);
  return isConstant && countConstantTests(file) >= HABIT && goesByExitStatus(file);
}

const countConstantTests = perFile(({ text }) => text.match(CONSTANT_TEST)?.length ?? 0);

/** Most tests are like `test -f log`, `test $n -eq 3` or `test "$(frob)" = "$a"`, and need no closer look. */
function isUsualForm(words: readonly Word[]): boolean {
  if (words.length !== 3) return words.length === 2 && /^-[a-mo-y]$/.test(textOf(words[0]));
  const [left, right] = [words[0].expansions, words[2].expansions];
  const hasOneConstant = (left.length === 0) !== (right.length === 0);
  if (textOf(words[1]) === '=') return hasOneConstant || !!left.at(0)?.code;
  return (
    hasOneConstant && /^-(?:eq|ne|[lg][te]) \d+$/.test(`${textOf(words[1])} ${textOf(words[2])}`)
  );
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
    else if (words.length === 3) flaw ??= flawOfComparison(primary, context);
    else if (words.length === 2 && /^-[nz]$/.test(textOf(words[0]))) {
      const found = flawOfEmptiness(words, primaries.length === 1, context);
      if (found && !onlyGuardsAStep(context.scope)) flaw ??= found;
    }
  }
  return flaw;
}

function flawOfLoneWord({ words: [word], isNegated }: Primary, { name, scope }: TestContext): Flaw {
  const always = `is always ${isNegated ? 'false' : 'true'}`;
  if (isAlwaysNumber(word, scope)) {
    return `a number is never empty, so this ${always}; compare it, as in '-eq 0'`;
  }
  // `while [ 1 ]`
  const isMeantToBeTrue = scope.role === 'condition' && /^(?:1|true|:)$/i.test(unquotedText(word));
  if (!hasOwnText(word) || isMeantToBeTrue) return;
  const isGlued = unquotedCodes(word).includes(Char.Equals);
  // In `test a$rest` the expansion may supply an operator.
  if (!isGlued && name !== '[[' && word.flags & WordFlag.Splits) return;
  const advice = isGlued
    ? "put spaces around the '='"
    : "add the operator that was meant, such as '-f'";
  return `with one operand that is never empty, '${name}' ${always}; ${advice}`;
}

/** `$?`, arithmetic, or the `$status` of `run`. */
function isAlwaysNumber(word: Word, { unit: { file, list, kind } }: Scope): boolean {
  const isStatus = kind === 'test' && variableOf(word) === file.harness.run?.statusVariable;
  if (!isStatus || assignedNames(file).has(RUN.statusVariable)) return isNumber(word);
  return /^\s*run /m.test(list.source.text.slice(list.statements[0].start, word.start));
}

/** Neither an outer shell nor a build supplies it, and it is no `(( ))`. */
function hasOwnText(word: Word): boolean {
  const isSupplied = word.flags & (WordFlag.Opaque | WordFlag.Grouped);
  return !isSupplied && hasLiteralText(word) && !PLACEHOLDER.test(textOf(word));
}

/** For `-n` and `-z`. */
function flawOfEmptiness(
  [operator, operand]: readonly Word[],
  isAlone: boolean,
  { name, scope }: TestContext,
): Flaw {
  if (isAlwaysNumber(operand, scope)) return NUMBER;
  if (name === '[[' || !mayMultiply(operand)) return hasOwnText(operand) ? NEVER_EMPTY : undefined;
  const vanishes = mayVanish(operand) && !(operand.flags & WordFlag.Opaque);
  if (!isAlone || textOf(operator) !== '-n' || !vanishes) return;
  return `without quotes an empty operand vanishes, and '${name} -n' alone is true; quote it`;
}

/** Without `set -e`, `[ -n $dir ] && rm -r $dir` is common, and no part of the verdict. */
function onlyGuardsAStep({ role, parent, statement, link, file }: Scope): boolean {
  const { links, end } = role === 'condition' && parent ? parent.statement : statement;
  const guarded = link.source.text.slice(link.end, end);
  const fails = links.some((each) => failsOnPurpose(each, functionsOf(file)));
  // With an `else`, one of two outcomes is lost.
  const isOfVerdict = fails || SIGN_OF_VERDICT.test(guarded) || /\belse\b/.test(guarded);
  return guarded !== '' && !isOfVerdict && goesByExitStatus(file);
}
