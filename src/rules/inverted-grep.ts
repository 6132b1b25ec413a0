import { GREPS } from '../harness/commands';
import { textOf } from '../lexer/source';
import { literalValue } from '../lexer/unquote';
import { invocationOf, readAs, type Invocation } from '../model/commands/invocation';
import { isInFunction, outputIsRead, type Scope } from '../model/scope';
import { isExpectedToSucceed } from '../model/status/use';
import { goesByExitStatus } from '../model/status/verdict';
import type { SimpleCommand, Word } from '../parser/tree';
import { forNames, reportAt, type Found, type Rule } from './rule';

/** "Some line is not blank" is a fair thing to ask. */
const BLANK_LINE = /^\^(?:(?:\\s| |\[\[:\w+:\]\])\*)?\$$/;
const LONGEST_QUOTE = 60;

function checkGrep(command: SimpleCommand, scope: Scope): Found {
  const call = invocationOf(command);
  const grep = readAs('grep', call);
  const isNegated = grep.words.length < call.words.length;
  if (!grep.has('inverts') || isNegated || asksAnotherQuestion(grep)) return;
  if (outputIsRead(scope) || mayBeFilter(grep, scope) || !isExpectedToSucceed(scope)) return;
  const message = `with '-v' this passes if any one line differs; to check that no line matches, write '${negationOf(grep, scope)}'`;
  return reportAt(command, message);
}

/** In a function it may serve the caller, and without `set -e` the reader of the log. */
function mayBeFilter(grep: Invocation, scope: Scope): boolean {
  return !grep.has('quiet') && (isInFunction(scope) || goesByExitStatus(scope.file));
}

/** With `-z` the whole input is one line, and `-L` lists the files in which all lines match. */
function asksAnotherQuestion(grep: Invocation): boolean {
  const isBlank = (word: Word): boolean => BLANK_LINE.test(literalValue(word) ?? '');
  return grep.has('delimiter', 'lists others') || grep.wordsFor('script').some(isBlank);
}

function negationOf({ name, words, options }: Invocation, { link, file }: Scope): string {
  const inversion = options.find(({ meaning }) => meaning === 'inverts')?.word;
  const rest = words
    .map((word) => (word === inversion ? textOf(word).replace(/^-v$|^--.*|v/s, '') : textOf(word)))
    .filter((text) => text !== '')
    .join(' ');
  const shown = rest.length > LONGEST_QUOTE || rest.includes('\n') ? '...' : rest;
  const pipe = link.isPipeline ? '... | ' : '';
  // The harness's own greps take the `!` as an argument.
  if (!GREPS.includes(name)) return `${pipe}${name} ! ${shown}`;
  return `! ${pipe}${name} ${shown}${file.harness.hasErrexit ? ' || false' : ''}`;
}

export const invertedGrep: Rule = {
  name: 'inverted-grep',
  isDefault: false,
  needsDetail: true,
  summary: "'grep -v' passes if any one line differs; negate a plain 'grep' to check for absence",
  explanation: `As a check, \`grep -v\` asks whether some line lacks the pattern, and not whether all do. It is left
alone where its output is used, where it is negated and in a condition. On input of one line the two
questions are the same, so the rule is off until enabled.`,
  bad: `test_expect_success 'does not panic' '
	frob trace >log &&
	grep -v panic log
'`,
  good: `test_expect_success 'does not panic' '
	frob trace >log &&
	! grep panic log
'`,
  runsIn: ['test', 'helper'],
  visitors: ({ greps }) => ({ named: forNames(greps, checkGrep) }),
};
