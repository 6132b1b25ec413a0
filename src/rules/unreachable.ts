import { roleOf } from '../harness/command-table';
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS_WORDS } from '../harness/sharness';
import { CLEAN_UP_NAME } from '../harness/wording';
import { textOf } from '../lexer/source';
import { failsForCertain } from '../model/jumps';
import { findFunction } from '../model/names/functions';
import type { Scope, Unit } from '../model/scope';
import { clausesOf } from '../parser/traverse';
import type { List, SimpleCommand, Statement } from '../parser/tree';
import { firstIndex } from '../support/binary-search';
import { memoize } from '../support/memoize';
import { forNames, reportAt, type Found, type Rule, type Visitors } from './rule';

const ENDINGS = [SHARNESS_WORDS.done, 'exit'];
const SAYS_SWITCHED_OFF = /skip|disabl|unsupported|not supported|broken|fixme|todo/i;

function checkEnding(command: SimpleCommand, scope: Scope): Found {
  if (!isUnconditional(scope)) return;
  let reach = scope;
  while (reach.role === 'group' && reach.parent && isUnconditional(reach.parent)) {
    reach = reach.parent;
  }
  const { list, testStarts } = scope.file.script;
  if (reach.list.source !== list.source) return;
  const { statements } = reach.list;
  const testsBefore = (offset: number): number => firstIndex(testStarts, (at) => at >= offset);
  const count = testsBefore(statements[statements.length - 1].end) - testsBefore(command.end);
  if (count === 0 || firstEnding(scope.list) !== scope.statementIndex) return;
  if (testsBefore(command.start) === 0 && announcesSkip(scope)) return;
  const tests = count === 1 ? 'the 1 test after it is' : `the ${count} tests after it are`;
  const message = `this '${command.name}' ends the script, so ${tests} never run; remove it`;
  return reportAt(command, message);
}

function isUnconditional({ link, statement }: Scope): boolean {
  return link.operator === '' && !link.isPipeline && statement.terminator !== '&';
}

/** After `skip_all=reason`, the harness tells everyone that the script is skipped. */
function announcesSkip({ list, statementIndex, command }: Scope): boolean {
  const spans = [list.statements[statementIndex - 1] ?? command, command];
  return spans.some((span) => textOf(span).startsWith(SHARNESS_WORDS.skipAll));
}

/** A second ending in the same list cuts off nothing that the first has not. */
const firstEnding = memoize(({ statements }: List): number =>
  statements.findIndex(({ links }) => ENDINGS.includes(links[0].name)),
);

/** A plain script's code is its test, so there it is the checks that are cut off. */
function checkPlainScript({ file, list: { source, statements } }: Unit): Found {
  const index = statements.findIndex(({ links }) => links[0].name === 'exit');
  const exit = statements[index]?.links[0];
  if (index <= 0 || failsForCertain(exit, file.settings)) return;
  // The statement and the comments before it may say why the rest is switched off; a first line shows it.
  const lineEnd = source.find('\n', exit.end, source.end);
  if (SAYS_SWITCHED_OFF.test(source.text.slice(statements[index - 2]?.end ?? 0, lineEnd))) return;
  const calledBefore = new Set(namesIn(statements.slice(0, index)));
  // What follows may also be prose or data.
  const isStep = (name: string): boolean => {
    if (roleOf(name) || name === '') return roleOf(name) === 'check';
    return !CLEAN_UP_NAME.test(name) && (calledBefore.has(name) || !!findFunction(name, file));
  };
  const message = "this 'exit' ends the script, so the checks after it are never run; remove it";
  return namesIn(statements.slice(index + 1)).some(isStep)
    ? reportAt(exit.last, message)
    : undefined;
}

/** The commands that some statements run by themselves. */
function namesIn(statements: readonly Statement[]): string[] {
  const commands = statements.flatMap(({ links }) => links).flatMap((link) => link.commands);
  return commands.flatMap((command) => {
    const lists = command.type === 'function' ? [] : clausesOf(command);
    const own = command.type === 'expression' ? 'test' : command.name;
    return [own, ...lists.flatMap((list) => namesIn(list.statements))];
  });
}

export const unreachable: Rule = {
  name: 'unreachable',
  isDefault: true,
  needsDetail: true,
  summary: "the tests after an unconditional 'test_done' or 'exit' are never run; remove it",
  explanation: `\`test_done\` and \`exit\` end the script. One that is left over from debugging cuts off every test
after it, and the script still reports success. The message says how many tests are lost.
A script that is switched off openly, by \`skip_all=reason\` and \`test_done\` before its first test, is
left alone, and so is a plain script that starts with its \`exit\`, or says there that it is skipped or disabled.`,
  bad: `test_expect_success 'one' 'frob one'
test_done
test_expect_success 'two' 'frob two'
test_done`,
  good: `test_expect_success 'one' 'frob one'
test_expect_success 'two' 'frob two'
test_done`,
  appliesTo: ({ testForm }) => testForm !== 'function',
  runsIn: ['script'],
  visitors: (harness): Visitors =>
    hasQuotedBodies(harness)
      ? { named: forNames(ENDINGS, checkEnding) }
      : { unit: checkPlainScript },
};
