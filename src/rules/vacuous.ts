import { checkedCommand, flawOfNegated, type StartFlaw } from '../analysis/arguments/cannot-start';
import { sideWithoutDollar } from '../analysis/arguments/dropped-dollar';
import { flawOfGrepPattern, hasNothingToRead, hasRefusedOption } from '../analysis/arguments/grep';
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
import { ignoresHeredoc, ignoresPipe } from '../analysis/arguments/unread-input';
import { commandUnderRun, onlyStatusCounts, wrappedTest } from '../analysis/arguments/wrappers';
import { functionNames } from '../analysis/names/libraries';
import type { Scope, Unit } from '../analysis/scope';
import { ECHOES, INEQUALITY, NEVER_READS_INPUT } from '../harness/arguments';
import { ALWAYS_TRUE, GREPS, TESTS } from '../harness/commands';
import { SHARNESS_WORDS } from '../harness/sharness';
import { textOf } from '../lexer/source';
import { unquotedText } from '../lexer/unquote';
import type { Expression, Link, SimpleCommand, Word } from '../parser/tree';
import { argumentsOf, operatorOf, variableOf, wordsOf } from '../parser/words';
import { forNames, reportAt, type Found, type Rule, type Visitors } from './rule';

const EXPRESSION_FLAWS: Readonly<Record<ExpressionFlaw, (name: string) => string>> = {
  'lone word': (name) =>
    `with one operand that is never empty, '${name}' is always true; add the operator that was meant, such as '-f'`,
  'glued operator': (name) =>
    `with one operand that is never empty, '${name}' is always true; put spaces around the '='`,
  'redirecting operator': (name) =>
    `in '${name}', '>' and '<' redirect and compare nothing; write '-gt' or '-lt'`,
  'unquoted -n': (name) =>
    `without quotes an empty operand vanishes, and '${name} -n' alone is true; quote it`,
  'never empty': () =>
    "the operand of this '-n' or '-z' is never empty; add the missing '$', or remove the text around it",
  'same sides': () => 'both sides of this comparison are the same; mend one of them',
  'twin variables': () =>
    'both variables have just been filled by the same command; mend one of them',
  constants: () => "both sides of this comparison are constants; add the missing '$'",
  'dropped dollar': () =>
    "one side is the name of a variable, and not its value, so the two always differ; add the missing '$'",
  'lax pattern': () =>
    "this pattern is content with no text at all, so it matches anything; write '+' for a '*', or escape a '|'",
  'literal pattern': () =>
    "this pattern is taken as mere text, so it never matches; write it in '[[ ]]', with its special characters outside the quotes",
  malformed: () =>
    'this test is malformed, so it fails whatever it is asked about; mend its operands',
  unclosed: () =>
    "this '[' does not end in a ']' of its own, so it fails whatever it is asked about; put a space before the ']', or add one",
  'regexp in test': (name) =>
    `'${name}' knows no '=~', so it fails whatever it is asked about; write '[[ ]]'`,
  'empty pattern': () =>
    'an empty pattern matches anything; write the pattern, or compare with an empty string',
};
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
const INPUT_ADVICE = "hand it over as an argument, or with '-' where that stands for the input";

function reportFlaw(command: SimpleCommand, flaw: ExpressionFlaw, name = command.name): Found {
  return reportAt(command, EXPRESSION_FLAWS[flaw](name));
}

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

function checkTest(command: SimpleCommand, scope: Scope): Found {
  const { name, redirects } = command;
  const flaw = flawOfTest({ name, words: argumentsOf(command), redirects }, scope);
  return flaw && reportFlaw(command, flaw);
}

function checkWrapper(command: SimpleCommand, scope: Scope): Found {
  const call = wrappedTest(command, scope.unit.file);
  if (!call) return checkInequality(command, scope);
  const flaw = flawOfTest(call, scope);
  return flaw && reportFlaw(command, flaw, call.name);
}

/** `assert_not_equal a b`, and the `assert a != b` that projects write for themselves. */
function checkInequality(command: SimpleCommand, { unit }: Scope): Found {
  const [left, ...rest] = argumentsOf(command);
  const isInfix = rest.length > 1 && /^![=~]$/.test(unquotedText(rest[0]));
  const right = isInfix ? rest[1] : command.name === INEQUALITY ? rest.at(0) : undefined;
  return right && sideWithoutDollar(left, right, unit) && reportFlaw(command, 'dropped dollar');
}

function checkHeredoc(command: SimpleCommand, { unit }: Scope): Found {
  const { name, redirects } = command;
  // Nearly all here-docs are for `cat`, and one for `:` is a comment.
  if (redirects.length === 0 || name === 'cat' || name === '' || ALWAYS_TRUE.includes(name)) return;
  const input = redirects.findLast((redirect) => /^0?<</.test(operatorOf(redirect)));
  if (!input || !ignoresHeredoc(command, unit.file)) return;
  const { source, end } = input.target;
  const advice = ECHOES.includes(name) ? "write 'cat'" : INPUT_ADVICE;
  return reportAt(
    input.heredoc?.opener ?? { source, start: input.start, end },
    `'${name}' reads no input here, so this text is lost; ${advice}`,
  );
}

function checkPipeline({ commands }: Link, { unit }: Scope): Found {
  const last = commands[commands.length - 1];
  if (last.type !== 'simple' || last.name === '') return;
  // `frob | true` closes the pipe on purpose.
  const isNoCheck = NEVER_READS_INPUT.has(last.name) && !TESTS.includes(last.name);
  if (isNoCheck || !ignoresPipe(last, unit.file)) return;
  return reportAt(
    last,
    `'${last.name}' reads no input here, so what is piped to it is lost; ${INPUT_ADVICE}`,
  );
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
  // `diff -u /dev/null /dev/null` asks whether `diff` knows the option.
  return textOf(one) === '/dev/null' ? undefined : reportFlaw(command, 'same sides');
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
        [INEQUALITY]: checkInequality,
        jq: checkJq,
        echo: checkEcho,
      },
    };
  },
};
