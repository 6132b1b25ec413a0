import { STOCK_ASSERT } from '../../harness/bats-assert';
import { STANDARD_WRAPPERS } from '../../harness/command-table';
import { TESTS } from '../../harness/commands';
import { hasQuotedBodies, type Harness } from '../../harness/harness';
import type { Span } from '../../lexer/source';
import { innermostName, Invocation, invocationOf } from '../../model/commands/invocation';
import type { Scope, UnitKind } from '../../model/scope';
import type { SimpleCommand } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import {
  forNames,
  reportAt,
  type CommandVisitor,
  type Report,
  type Rule,
  type Visitors,
} from '../rule';
import { flawOfCheckedCommand, flawOfName, LATE_NEGATION } from './cannot-start';
import { checkBehindFunction, checkBehindWrappers, type Flaw } from './check';
import { flawOfInequality, flawOfSelfComparison, isTwoDifferentWords } from './comparisons';
import { checkHeredoc, checkHeredocsOfTests, checkPipeline } from './input';
import { flawOfJq, isJqByVariable } from './jq';
import { flawOfGluedBracket } from './malformed-tests';
import { checkMissingOr } from './missing-or';
import { flawOfGrep } from './searches';
import { flawOfStockArguments } from './stock-assertions';
import { flawOfBackslash, flawOfEcho, flawOfEscapedPipe } from './swallowed-checks';
import { flawOfConditional, flawOfTest } from './tests';
import { checkStatusOwner } from './wrong-status';

type Judge = (command: SimpleCommand, scope: Scope) => Flaw;

/** What follows the name of a function that may run a check. */
const CHECK_AS_ARGUMENTS = / (?:test|\[|jq) /y;

function visitorsFor(harness: Harness, kind: UnitKind): Visitors {
  const { greps, statusChecks, wrappers, comparisons, equalities, run } = harness;
  const checks: Record<string, (call: Invocation, scope: Scope) => Flaw> = {
    ...forNames(TESTS, flawOfTest),
    ...forNames(greps, flawOfGrep),
    ...forNames([...comparisons, ...equalities], flawOfSelfComparison),
    jq: flawOfJq,
  };
  const judge = (call: Invocation | undefined, scope: Scope): Flaw =>
    call && checks[call.name](call, scope);
  const judgeCall: Judge = (command, scope) => judge(invocationOf(command), scope);
  const judgeComparison: Judge = (command, scope) =>
    isTwoDifferentWords(command) ? undefined : judgeCall(command, scope);
  const judgeWrapper: Judge = (command, scope) => {
    const isCheck = Object.hasOwn(checks, innermostName(command, harness));
    const otherwise = statusChecks.has(command.name) ? flawOfCheckedCommand : flawOfInequality;
    return (isCheck && judge(checkBehindWrappers(scope), scope)) || otherwise(command, scope);
  };
  const judgeSpecial: Judge = (command, scope) => {
    if (isJqByVariable(scope)) return flawOfJq(new Invocation('jq', argumentsOf(command)), scope);
    CHECK_AS_ARGUMENTS.lastIndex = command.nameEnd;
    const mayWrap = CHECK_AS_ARGUMENTS.test(command.source.text) && !wrappers.has(command.name);
    return mayWrap ? judge(checkBehindFunction(scope), scope) : flawOfEscapedPipe(command, scope);
  };
  return {
    unit: kind === 'script' ? checkHeredocsOfTests : undefined,
    statement: (_, scope) =>
      checkStatusOwner(scope) ?? (hasQuotedBodies(harness) ? undefined : checkMissingOr(scope)),
    redirected: checkHeredoc,
    bracket: visitorOf(flawOfGluedBracket),
    pipeline: checkPipeline,
    special: visitorOf(judgeSpecial),
    continued: visitorOf(flawOfBackslash),
    negation: ({ last }, scope) => reportFlaw(last, flawOfName(wordsOf(last).at(0), scope)),
    conditional: (expression, scope) =>
      reportFlaw(expression, flawOfConditional(expression, scope)),
    named: {
      ...forNames(Object.keys(checks), visitorOf(judgeCall)),
      ...forNames([...comparisons, ...equalities], visitorOf(judgeComparison)),
      ...forNames([...wrappers, ...STANDARD_WRAPPERS], visitorOf(judgeWrapper)),
      ...forNames(run ? STOCK_ASSERT.ignoresArguments : [], visitorOf(flawOfStockArguments)),
      [STOCK_ASSERT.inequality]: visitorOf(flawOfInequality),
      echo: visitorOf(flawOfEcho),
      '!': (command) => reportAt(command, LATE_NEGATION),
    },
  };
}

function visitorOf(judge: Judge): CommandVisitor {
  return (command, scope) => reportFlaw(command, judge(command, scope));
}

function reportFlaw(span: Span, flaw: Flaw): Report | undefined {
  return flaw ? reportAt(span, flaw) : undefined;
}

export const vacuous: Rule = {
  name: 'vacuous',
  isDefault: true,
  needsDetail: true,
  summary: 'a check cannot fail; give it the file, operator, quotes or pipe that it lacks',
  explanation: `These look like checks, and give the same answer whatever the code under test does:

- \`grep\` or \`test_grep\` with no file and no input, or with a pattern that it takes for an option;
- a pattern that matches anything (\`""\`, \`^[0-9]*\`, \`a|\`), or a negated one that quotes have made mere text;
- \`test\`, \`[\` or \`[[\` with an operand that is never empty: \`test some/path\`, \`[[ $a==$b ]]\`, \`[ -n "id" ]\`, \`[ $? ]\`;
- \`test -n $x\` without quotes, and \`test $n > 3\`, which redirects;
- a test that only ever errs: \`[ $a = "b"]\`, \`[ $a =~ b ]\`, \`[$? -n 0 ]\`, \`test -d a b\`;
- a \`$?\` that belongs to \`local\`, \`export\`, an assignment or an \`echo\`;
- a comparison of a file or value with itself, or of two variables just filled by one command;
- a missing \`$\`: two constants compared, or the name of a variable under \`!=\`;
- a negated command that cannot start: \`! "frob drop"\`, \`test_must_fail A=b frob\`, \`! A=b ! frob\`;
- \`jq\` with its output unused: a comparison without \`-e\`, or \`-e\` with \`=\` for \`==\`, with no input, or
  on an array or object;
- a here-doc or a pipe that nothing reads: given to \`echo\`, to a check of files, to a function that
  cannot read it, or to a test whose body is not \`-\`;
- a check that has become arguments: after a stray backslash at the end of a line, after a
  leftover \`echo\`, after an escaped \`\\|\`, or where the \`||\` before \`fail "why"\` is missing.

In a script without \`set -e\` only the certain forms count: a test or a pattern that is constant or only
errs, a wrong \`$?\`, and a missing \`||\`.`,
  bad: `test_expect_success 'is quiet' '
	frob 2>err &&
	! grep warning
'`,
  good: `test_expect_success 'is quiet' '
	frob 2>err &&
	! grep warning err
'`,
  inBats: {
    explanation: `The same forms, with \`run\` in the place of \`test_must_fail\`, and behind \`assert\` and \`refute\`.
\`[ "$status" ]\` is always true. \`assert_output\` reads its input only when given \`-\`, \`refute_output\` ignores an
option after its text, and \`assert_success\` runs no command.`,
    bad: `@test "greets" {
	run frob
	[[ "$output"=="hello" ]]
}`,
    good: `@test "greets" {
	run frob
	[[ "$output" == "hello" ]]
}`,
  },
  runsIn: ['script', 'test'],
  visitors: visitorsFor,
};
