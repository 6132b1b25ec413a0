import { checkedCommand, flawOfNegated, type StartFlaw } from '../analysis/arguments/cannot-start';
import { hasNothingToRead, matchesEveryLine } from '../analysis/arguments/grep';
import { flawOfJq, type JqFlaw } from '../analysis/arguments/jq';
import {
  checkAfterBackslash,
  checkAfterEcho,
  filterAfterEscapedPipe,
} from '../analysis/arguments/swallowed-checks';
import {
  flawOfConditional,
  flawOfTest,
  type ExpressionFlaw,
} from '../analysis/arguments/test-expression';
import { functionNames } from '../analysis/names/libraries';
import type { Scope, Unit } from '../analysis/scope';
import { GREPS, TESTS } from '../harness/commands';
import { SHARNESS_WORDS } from '../harness/sharness';
import { textOf } from '../lexer/source';
import type { Expression, Link, SimpleCommand, Word } from '../parser/tree';
import { argumentsOf, operatorOf, variableOf, wordsOf } from '../parser/words';
import { forNames, reportAt, type Found, type Rule } from './rule';

const EXPRESSION_FLAWS: Readonly<Record<ExpressionFlaw, (name: string) => string>> = {
  'lone word': (name) =>
    `with one operand that is never empty, '${name}' is always true; add the operator that was meant, such as '-f'`,
  'glued operator': (name) =>
    `with one operand that is never empty, '${name}' is always true; put spaces around the '='`,
  'redirecting operator': (name) =>
    `in '${name}', '>' and '<' redirect and compare nothing; write '-gt' or '-lt'`,
  'unquoted -n': (name) =>
    `without quotes an empty operand vanishes, and '${name} -n' alone is true; quote it`,
  'same sides': () => 'both sides of this comparison are the same; mend one of them',
  'twin variables': () =>
    'both variables have just been filled by the same command; mend one of them',
  constants: () => "both sides of this comparison are constants; add the missing '$'",
  'empty pattern': () =>
    'an empty pattern matches anything; write the pattern, or compare with an empty string',
};
const START_FLAWS: Readonly<Record<StartFlaw, string>> = {
  'quoted command':
    "in quotes, all this is one command's name, so it fails without running; remove the quotes",
  'assignment as command':
    "here the assignment is taken for the command, which fails without running; put 'env' before it",
  'malformed test':
    'this test is malformed, so it fails whatever it is asked about; mend its operands',
};
const JQ_FLAWS: Readonly<Record<JqFlaw, string>> = {
  'no -e': "'jq' succeeds whether this is true or false; add '-e'",
  assigns: "in 'jq', '=' assigns, and the result counts as true; write '=='",
  'no input': "this 'jq' has no file and no input, so it checks nothing; name the file",
};

function checkGrep(command: SimpleCommand, scope: Scope): Found {
  const words = argumentsOf(command);
  const isNegated = !GREPS.includes(command.name) && words.length > 0 && textOf(words[0]) === '!';
  if (isNegated) return checkGrepInput(command, command.name, words.slice(1), scope);
  if (matchesEveryLine(words, scope)) {
    return reportAt(command, EXPRESSION_FLAWS['empty pattern'](command.name));
  }
  return checkGrepInput(command, command.name, words, scope);
}

function checkGrepInput(
  command: SimpleCommand,
  name: string,
  words: readonly Word[],
  scope: Scope,
): Found {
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

function checkTest(command: SimpleCommand, scope: Scope): Found {
  const flaw = flawOfTest(command, scope);
  return flaw && reportAt(command, EXPRESSION_FLAWS[flaw](command.name));
}

function checkConditional(expression: Expression, scope: Scope): Found {
  const flaw = flawOfConditional(expression, scope);
  return (
    flaw && reportAt({ ...expression, source: scope.list.source }, EXPRESSION_FLAWS[flaw]('[['))
  );
}

function checkComparison(command: SimpleCommand): Found {
  const text = textOf(command);
  const ending = text.slice(text.lastIndexOf(' '));
  if (command.redirects.length === 0 && text.indexOf(ending) === text.length - ending.length) {
    return;
  }
  const [one, other] = argumentsOf(command).slice(-2) as (Word | undefined)[];
  if (
    !one ||
    !other ||
    one.end - one.start !== other.end - other.start ||
    textOf(one) !== textOf(other)
  ) {
    return;
  }
  return reportAt(command, EXPRESSION_FLAWS['same sides'](command.name));
}

function checkJq(command: SimpleCommand, scope: Scope): Found {
  const flaw = flawOfJq(command, scope);
  return flaw && reportAt(command, JQ_FLAWS[flaw]);
}

function checkSpecialWords(command: SimpleCommand, scope: Scope): Found {
  const isJq = command.name === '' && variableOf(command.specialWords[0])?.toLowerCase() === 'jq';
  return isJq ? checkJq(command, scope) : checkEscapedPipe(command, scope);
}

function checkEchoedHeredoc({ name, redirects }: SimpleCommand): Found {
  const heredoc = redirects.find(
    (redirect) => redirect.heredoc && !/^\d/.test(operatorOf(redirect)),
  )?.heredoc;
  return heredoc
    ? reportAt(heredoc.opener, `'${name}' reads no input, so this here-doc is lost; write 'cat'`)
    : undefined;
}

function checkHeredocsOfTests({ file }: Unit): Found {
  const message =
    "nothing reads this here-doc, as a body gets no input; write '-' for the body, or move it inside";
  return file.script.tests
    .filter(
      ({ isHeredoc, command }) =>
        !isHeredoc &&
        command.redirects.length > 0 &&
        SHARNESS_WORDS.testFunctions.includes(command.name),
    )
    .flatMap(({ command }) =>
      command.redirects.flatMap(({ heredoc }) =>
        heredoc ? reportAt(heredoc.opener, message) : [],
      ),
    );
}

function checkEcho(command: SimpleCommand, scope: Scope): Found {
  const check = checkAfterEcho(command, scope);
  if (!check) return checkEchoedHeredoc(command);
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

- \`grep\` or \`test_grep\` with no file, and no input from a pipe or a redirection;
- an empty pattern for \`grep\` or \`=~\`;
- \`test\`, \`[\` or \`[[\` with one operand that is never empty, as in \`test some/path\` or \`[[ $a==$b ]]\`;
- \`test -n $x\` without quotes, and \`test $n > 3\`, which redirects;
- a comparison of a file or value with itself, of two variables just filled by one command, or of two
  constants where a \`$\` is missing;
- a negated command that cannot start: \`! "frob drop"\`, \`test_must_fail A=b frob\`, \`! test -d a b\`;
- \`jq\` with its output unused: a comparison without \`-e\`, or \`-e\` with \`=\` for \`==\` or with no input;
- a here-doc that nothing reads: given to \`echo\`, or to a test whose body is not \`-\`;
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
    explanation: `The same forms, with \`run\` in the place of \`test_must_fail\`.`,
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
  visitors: ({ greps, statusChecks, comparisons, equalities }, kind) =>
    kind === 'script'
      ? { unit: checkHeredocsOfTests, named: { echo: checkEchoedHeredoc } }
      : {
          special: checkSpecialWords,
          continued: checkBackslash,
          negation: checkNegation,
          conditional: checkConditional,
          named: {
            ...forNames(greps, checkGrep),
            ...forNames(statusChecks.keys(), checkStatusCheck),
            ...forNames([...comparisons, ...equalities], checkComparison),
            ...forNames(TESTS, checkTest),
            jq: checkJq,
            echo: checkEcho,
            printf: checkEchoedHeredoc,
          },
        },
};
