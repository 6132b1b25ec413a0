import { isRecursive, mayMultiply, readGrepArguments } from '../analysis/arguments/grep';
import {
  checkAfterBackslash,
  checkAfterEcho,
  filterAfterEscapedPipe,
} from '../analysis/arguments/swallowed-checks';
import { redirectsInput } from '../analysis/flow/redirects';
import { mayHaveInput } from '../analysis/flow/surroundings';
import type { Scope } from '../analysis/scope';
import { GREPS, TESTS } from '../harness/commands';
import { Char } from '../lexer/chars';
import { textOf } from '../lexer/source';
import { WordFlag } from '../lexer/tokens';
import { hasLiteralText, unquotedCodes } from '../lexer/unquote';
import { someInList } from '../parser/traverse';
import type { List, SimpleCommand, Word } from '../parser/tree';
import { argumentsOf } from '../parser/words';
import { memoize } from '../support/memoize';
import { forNames, reportAt, type Found, type Rule } from './rule';

function checkGrep(command: SimpleCommand, scope: Scope): Found {
  return checkGrepCall(command, command.name, argumentsOf(command), scope);
}

/** `test_must_fail grep word`, as sharness suites write `! grep word`. */
function checkWrappedGrep(command: SimpleCommand, scope: Scope): Found {
  if (!textOf(command).includes('grep')) return;
  const { statusChecks, greps } = scope.unit.file.settings.harness;
  const words = argumentsOf(command).slice(statusChecks.get(command.name));
  const name = words.length > 0 ? textOf(words[0]) : '';
  if (greps.includes(name)) return checkGrepCall(command, name, words.slice(1), scope);
}

function checkGrepCall(command: SimpleCommand, name: string, words: Word[], scope: Scope): Found {
  if (scope.stageIndex > 0) return;
  if (words.length > 0 && !GREPS.includes(name) && textOf(words[0]) === '!') words.shift();
  // Nearly every call is a pattern and a file, and needs no closer look.
  if (words.length >= 2 && !words.some(looksLikeOption)) return;
  const grep = readGrepArguments(words);
  if (!grep.hasPattern || grep.files.length > 0 || isRecursive(grep)) return;
  if (words.some(mayMultiply)) return;
  // The outer shell may close the quotes and add a file.
  if (words.some(({ flags }) => flags & WordFlag.Opaque)) return;
  if (grep.options.has('f') || mayHaveInput(scope) || replacesInput(scope.unit.list)) return;
  return reportAt(
    command,
    `this '${name}' has no file and no input, so it never matches; name the file to search`,
  );
}

function looksLikeOption({ source: { codes }, start }: Word): boolean {
  const isQuoted = codes[start] === Char.Quote || codes[start] === Char.DoubleQuote;
  return codes[isQuoted ? start + 1 : start] === Char.Dash;
}

const replacesInput = memoize((body: List): boolean =>
  someInList(
    body,
    (command) => command.type === 'simple' && command.name === 'exec' && redirectsInput(command),
  ),
);

function checkTest(command: SimpleCommand): Found {
  const operands = argumentsOf(command);
  if (command.name === '[') operands.pop();
  if (operands.length !== 1) return;
  const [operand] = operands;
  if (!hasLiteralText(operand)) return;
  const compares = unquotedCodes(operand).includes(Char.Equals);
  if (operand.flags & WordFlag.Splits && (!compares || operand.flags & WordFlag.Opaque)) return;
  const advice = compares
    ? "put spaces around the '='"
    : "add the operator that was meant, such as '-f'";
  return reportAt(
    command,
    `with one operand that is never empty, '${command.name}' is always true; ${advice}`,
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
  summary: 'a check cannot fail; give it the file, operator or pipe that it lacks',
  explanation: `These look like checks, and give the same answer whatever the code under test does:

- \`grep\` or \`test_grep\` with no file, and no input from a pipe or a redirection;
- \`test\` or \`[\` with one operand that is never empty, as in \`test some/path\` or \`test "$a"="$b"\`;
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
  frameworks: ['sharness'],
  runsIn: ['test'],
  visitors: ({ greps, statusChecks }) => ({
    special: checkEscapedPipe,
    continued: checkBackslash,
    named: {
      ...forNames(greps, checkGrep),
      ...forNames(statusChecks.keys(), checkWrappedGrep),
      ...forNames(TESTS, checkTest),
      echo: checkEcho,
    },
  }),
};
