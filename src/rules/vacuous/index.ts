import { checkedCommand, flawOfNegated, type StartFlaw } from '../../model/commands/cannot-start';
import { flawOfGrepPattern, hasNothingToRead, hasRefusedOption } from '../../model/commands/grep';
import { flawOfJq, type JqFlaw } from './jq';
import { checkAfterBackslash, checkAfterEcho, filterAfterEscapedPipe } from './swallowed-checks';
import { commandUnderRun, onlyStatusCounts } from '../../model/commands/wrappers';
import { functionNames } from '../../model/names/libraries';
import type { Scope } from '../../model/scope';
import { STOCK_ASSERT } from '../../harness/arguments';
import { GREPS, TESTS } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import type { Link, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, variableOf, wordsOf } from '../../parser/words';
import { forNames, reportAt, type Found, type Rule, type Visitors } from '../rule';
import {
  checkComparison,
  checkConditional,
  checkInequality,
  checkTest,
  checkWrapper,
  reportFlaw,
} from './tests';
import { checkHeredoc, checkHeredocsOfTests, checkPipeline } from './input';

const START_FLAWS: Readonly<Record<StartFlaw, string>> = {
  'quoted command':
    "in quotes, all this is one command's name, so it fails without running; remove the quotes",
  'assignment as command':
    "here the assignment is taken for the command, which fails without running; put 'env' before it",
};
const JQ_FLAWS: Readonly<Record<JqFlaw, string>> = {
  'no -e': "'jq' succeeds whether this is true or false; add '-e'",
  assigns: "in 'jq', '=' assigns, and the result counts as true; write '=='",
  builds:
    "this filter builds an array or an object, which '-e' always counts as true; compare it with what is expected",
  'no input': "this 'jq' has no file and no input, so it checks nothing; name the file",
};

function checkGrep(command: SimpleCommand, scope: Scope): Found {
  const words = argumentsOf(command);
  const isNegated = !GREPS.includes(command.name) && words.length > 0 && textOf(words[0]) === '!';
  if (isNegated) return checkGrepInput(command, command.name, words.slice(1), scope);
  const flaw = flawOfGrepPattern(command, words, scope);
  if (flaw) return reportFlaw(command, flaw);
  return checkGrepInput(command, command.name, words, scope);
}

function checkGrepInput(
  command: SimpleCommand,
  name: string,
  words: readonly Word[],
  scope: Scope,
): Found {
  if (hasRefusedOption(words)) {
    const message = `'${name}' takes this pattern for an option and refuses it, so it never matches; put '-e' before it`;
    return reportAt(command, message);
  }
  if (!hasNothingToRead(words, scope)) return;
  return reportAt(
    command,
    `this '${name}' has no file and no input, so it never matches; name the file to search`,
  );
}

function checkStatusCheck(command: SimpleCommand, scope: Scope): Found {
  const { file } = scope.unit;
  const { harness } = file.settings;
  // Nearly always, the command under test comes next.
  const next = command.source.text.slice(
    command.nameEnd + 1,
    command.source.find(' ', command.nameEnd + 1, command.end),
  );
  if (file.settings.commands.has(next)) return;
  const words = checkedCommand(command, harness);
  const name = words.length > 0 ? textOf(words[0]) : '';
  if (harness.greps.includes(name)) return checkGrepInput(command, name, words.slice(1), scope);
  if (TESTS.includes(name)) return checkWrapper(command, scope);
  const flaw = flawOfNegated(words, file);
  // 127 is the status of a command that cannot start, and a script's own version may use `eval`.
  if (!flaw || /^\S+ -?127 /.test(textOf(command)) || functionNames(file).has(command.name)) return;
  return reportAt(command, START_FLAWS[flaw]);
}

function checkNegation({ commands }: Link, { unit }: Scope): Found {
  const command = commands[commands.length - 1];
  const flaw = command.type === 'simple' && flawOfNegated(wordsOf(command), unit.file);
  return flaw ? reportAt(command, START_FLAWS[flaw]) : undefined;
}

function checkJq(command: SimpleCommand, scope: Scope): Found {
  const flaw = flawOfJq(argumentsOf(command), scope);
  return flaw && reportAt(command, JQ_FLAWS[flaw]);
}

function checkSpecialWords(command: SimpleCommand, scope: Scope): Found {
  const isJq = command.name === '' && variableOf(command.specialWords[0])?.toLowerCase() === 'jq';
  if (isJq) return checkJq(command, scope);
  return checkEscapedPipe(command, scope) ?? checkJqUnderRun(command, scope);
}

function checkJqUnderRun(command: SimpleCommand, scope: Scope): Found {
  const { file } = scope.unit;
  if (!file.settings.harness.hasRun || !textOf(command).includes(' jq ')) return;
  const words = commandUnderRun(command, file);
  if (words.length === 0 || textOf(words[0]) !== 'jq' || !onlyStatusCounts(scope)) return;
  const flaw = flawOfJq(words.slice(1), scope);
  return flaw && reportAt(command, JQ_FLAWS[flaw]);
}

function checkEcho(command: SimpleCommand, scope: Scope): Found {
  const check = checkAfterEcho(command, scope);
  if (!check) return;
  const message = `'echo' only prints this '${textOf(check)}', which is never run; remove the 'echo'`;
  return reportAt(command, message);
}

function checkBackslash(command: SimpleCommand, scope: Scope): Found {
  const check = checkAfterBackslash(command, scope);
  if (!check || (command.name === 'echo' && checkAfterEcho(command, scope))) return;
  const message = `after the backslash, '${textOf(check)}' is only an argument of '${command.name}' and is never run; write '&&' or '|' for the backslash`;
  return reportAt(command, message);
}

function checkEscapedPipe(command: SimpleCommand, scope: Scope): Found {
  const filter = filterAfterEscapedPipe(command, scope);
  if (!filter) return;
  const message = `the escaped '\\|' is no pipe, so '${filter}' is only an argument and is never run; remove the backslash`;
  return reportAt(command, message);
}

export const vacuous: Rule = {
  name: 'vacuous',
  isDefault: true,
  needsDetail: true,
  summary: 'a check cannot fail; give it the file, operator, quotes or pipe that it lacks',
  explanation: `These look like checks, and give the same answer whatever the code under test does:

- \`grep\` or \`test_grep\` with no file and no input, or with a pattern that it takes for an option;
- a pattern that matches anything (\`""\`, \`[0-9]*\`, \`a|\`), or a negated one that quotes have made mere text;
- \`test\`, \`[\` or \`[[\` with an operand that is never empty: \`test some/path\`, \`[[ $a==$b ]]\`, \`[ -n "id" ]\`;
- \`test -n $x\` without quotes, and \`test $n > 3\`, which redirects;
- a test that only ever errs: \`[ $a = "b"]\`, \`[ $a =~ b ]\`, \`test -d a b\`;
- a comparison of a file or value with itself, or of two variables just filled by one command;
- a missing \`$\`: two constants compared, or the name of a variable under \`!=\`;
- a negated command that cannot start: \`! "frob drop"\`, \`test_must_fail A=b frob\`;
- \`jq\` with its output unused: a comparison without \`-e\`, or \`-e\` with \`=\` for \`==\`, with no input, or
  on an array or object;
- a here-doc or a pipe that nothing reads: given to \`echo\`, to a check of files, to a function that
  cannot read it, or to a test whose body is not \`-\`;
- a check that has become arguments: after a stray backslash at the end of a line, after a
  leftover \`echo\`, or after an escaped \`\\|\`.`,
  bad: `test_expect_success 'is quiet' '
	frob 2>err &&
	! grep warning
'`,
  good: `test_expect_success 'is quiet' '
	frob 2>err &&
	! grep warning err
'`,
  inBats: {
    explanation: `The same forms, with \`run\` in the place of \`test_must_fail\`, and behind \`assert\`.
\`assert_output\` reads its input only when given \`-\`.`,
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
  visitors: ({ greps, statusChecks, wrappers, comparisons, equalities }, kind): Visitors => {
    const tests = forNames(TESTS, checkTest);
    if (kind === 'script') {
      return {
        unit: checkHeredocsOfTests,
        conditional: checkConditional,
        named: { ...tests, echo: checkHeredoc },
      };
    }
    return {
      command: checkHeredoc,
      pipeline: checkPipeline,
      special: checkSpecialWords,
      continued: checkBackslash,
      negation: checkNegation,
      conditional: checkConditional,
      named: {
        ...tests,
        ...forNames(greps, checkGrep),
        ...forNames(wrappers, checkWrapper),
        ...forNames(statusChecks.keys(), checkStatusCheck),
        ...forNames([...comparisons, ...equalities], checkComparison),
        [STOCK_ASSERT.inequality]: checkInequality,
        jq: checkJq,
        echo: checkEcho,
      },
    };
  },
};
