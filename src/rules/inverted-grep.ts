import { hasAnyOption, readGrepArguments, type GrepArguments } from '../model/commands/grep';
import { isExpectedToSucceed } from '../model/status/expected-success';
import { currentLink, outputIsRead, outwards } from '../model/surroundings';
import type { Scope } from '../model/scope';
import { GREPS } from '../harness/commands';
import { textOf } from '../lexer/source';
import { literalValue } from '../lexer/unquote';
import type { SimpleCommand, Word } from '../parser/tree';
import { argumentsOf } from '../parser/words';
import { forNames, reportAt, type Found, type Rule } from './rule';

const INVERTS = ['v', '--invert-match'];
const QUIET = ['q', '--quiet', '--silent'];
/** With `-z` the whole input is one line, and with the others the question is another. */
const CHANGES_QUESTION = ['z', '--null-data', 'L', '--files-without-match'];
/** "Some line is not blank" is a fair thing to ask. */
const BLANK_LINE = /^\^(?:(?:\\s| |\[\[:\w+:\]\])\*)?\$$/;
const LONGEST_QUOTE = 60;

function checkGrep(command: SimpleCommand, scope: Scope): Found {
  const words = argumentsOf(command);
  const grep = readGrepArguments(words);
  if (!hasAnyOption(grep, INVERTS) || hasAnyOption(grep, CHANGES_QUESTION)) return;
  const values = words.map((word) => literalValue(word) ?? '');
  if (values[0] === '!' || values.some((value) => BLANK_LINE.test(value))) return;
  if (outputIsRead(scope) || mayServeCaller(grep, scope) || !isExpectedToSucceed(scope)) return;
  const message = `with '-v' this passes if any one line differs; to check that no line matches, write '${negationOf(command, words, scope)}'`;
  return reportAt(command, message);
}

/** In a function it may be a filter. */
function mayServeCaller(grep: GrepArguments, scope: Scope): boolean {
  const isInFunction =
    scope.unit.kind === 'helper' || outwards(scope).some(({ role }) => role === 'function');
  return isInFunction && !hasAnyOption(grep, QUIET);
}

function negationOf({ name }: SimpleCommand, words: readonly Word[], scope: Scope): string {
  const texts = words.map(textOf);
  const option = texts.findIndex((text) => /^-[a-zA-Z]*v|^--invert-match$/.test(text));
  const rest = texts
    .map((text, index) => (index === option ? withoutInversion(text) : text))
    .filter((text) => text !== '')
    .join(' ');
  const shown = rest.length > LONGEST_QUOTE || rest.includes('\n') ? '...' : rest;
  const pipe = currentLink(scope).commands.length > 1 ? '... | ' : '';
  // The harness's own greps take the `!` as an argument.
  if (!GREPS.includes(name)) return `${pipe}${name} ! ${shown}`;
  const ending = scope.unit.file.settings.harness.hasErrexit ? ' || false' : '';
  return `! ${pipe}${name} ${shown}${ending}`;
}

function withoutInversion(option: string): string {
  return option === '-v' || option.startsWith('--') ? '' : option.replace('v', '');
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
