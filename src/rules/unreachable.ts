import { currentLink, currentStatement } from '../model/surroundings';
import type { Scope } from '../model/scope';
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS_WORDS } from '../harness/sharness';
import type { SimpleCommand } from '../parser/tree';
import { firstIndex } from '../support/binary-search';
import { memoize } from '../support/memoize';
import { forNames, reportAt, type Found, type Rule } from './rule';

const ENDINGS = [SHARNESS_WORDS.done, 'exit'];

function checkEnding(command: SimpleCommand, scope: Scope): Found {
  if (!isUnconditional(scope)) return;
  let reach = scope;
  while (reach.role === 'group' && reach.parent && isUnconditional(reach.parent)) {
    reach = reach.parent;
  }
  const { script } = scope.unit.file;
  if (reach.list.source !== script.list.source) return;
  const { statements } = reach.list;
  const testsBefore = (offset: number): number =>
    firstIndex(script.testStarts, (start) => start >= offset);
  const count = testsBefore(statements[statements.length - 1].end) - testsBefore(command.end);
  if (count === 0 || firstEnding(scope) !== scope.statementIndex) return;
  if (testsBefore(command.start) === 0 && announcesSkip(command, scope)) return;
  const tests = count === 1 ? 'the 1 test after it is' : `the ${count} tests after it are`;
  return reportAt(
    command,
    `this '${command.name}' ends the script, so ${tests} never run; remove it`,
  );
}

function isUnconditional(scope: Scope): boolean {
  return (
    scope.linkIndex === 0 &&
    currentLink(scope).commands.length === 1 &&
    currentStatement(scope).terminator !== '&'
  );
}

/** After `skip_all=reason`, the harness tells everyone that the script is skipped. */
function announcesSkip(command: SimpleCommand, { list, statementIndex }: Scope): boolean {
  const previous = statementIndex > 0 ? list.statements[statementIndex - 1] : command;
  return [previous, command].some(({ start }) =>
    list.source.text.startsWith(SHARNESS_WORDS.skipAll, start),
  );
}

/** A second ending in the same list cuts off nothing that the first has not. */
const firstEnding = memoize(({ list }: Scope): number =>
  list.statements.findIndex(({ links }) => ENDINGS.includes(links[0].simple?.name ?? '')),
);

export const unreachable: Rule = {
  name: 'unreachable',
  isDefault: true,
  needsDetail: true,
  summary: "the tests after an unconditional 'test_done' are never run; remove it",
  explanation: `\`test_done\` and \`exit\` end the script. One that is left over from debugging cuts off every test
after it, and the script still reports success. The message says how many tests are lost.
A script that is switched off openly, by \`skip_all=reason\` and \`test_done\` before its first test, is
left alone.`,
  bad: `test_expect_success 'one' 'frob one'
test_done
test_expect_success 'two' 'frob two'
test_done`,
  good: `test_expect_success 'one' 'frob one'
test_expect_success 'two' 'frob two'
test_done`,
  appliesTo: hasQuotedBodies,
  runsIn: ['script'],
  visitors: { named: forNames(ENDINGS, checkEnding) },
};
