import { CLEAN_UP_NAME } from '../harness/wording';
import { currentLink, currentStatement } from '../model/surroundings';
import { failsForCertain } from '../model/jumps';
import { isFunctionName } from '../model/names/libraries';
import type { Scope, Unit } from '../model/scope';
import { roleOf } from '../harness/command-table';
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS_WORDS } from '../harness/sharness';
import { clausesOf } from '../parser/traverse';
import type { SimpleCommand, Statement } from '../parser/tree';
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
  list.statements.findIndex(({ links }) => ENDINGS.includes(links[0].name)),
);

/** A plain script's code is its test, so there it is the checks that are cut off. */
function checkPlainScript({ file, list: { source, statements } }: Unit): Found {
  const index = statements.findIndex(({ links }) => links[0].name === 'exit');
  const exit = statements[index]?.links[0];
  if (!exit?.simple || failsForCertain(exit, file.settings)) return;
  // The statement and the comments before it may say why the rest is switched off; a first line shows it.
  const reason = source.text.slice(
    statements[index - 2]?.end ?? 0,
    source.find('\n', exit.end, source.end),
  );
  if (index === 0 || SAYS_SWITCHED_OFF.test(reason)) return;
  const calledBefore = new Set(statements.slice(0, index).flatMap(namesIn));
  // What follows may also be prose or data.
  const isStep = (name: string): boolean =>
    roleOf(name)
      ? roleOf(name) === 'check'
      : name !== '' &&
        !CLEAN_UP_NAME.test(name) &&
        (calledBefore.has(name) || isFunctionName(name, file));
  if (
    !statements
      .slice(index + 1)
      .flatMap(namesIn)
      .some(isStep)
  ) {
    return;
  }
  const message = "this 'exit' ends the script, so the checks after it are never run; remove it";
  return reportAt(exit.simple, message);
}

/** The commands that a statement runs by itself. */
function namesIn({ links }: Statement): string[] {
  return links
    .flatMap(({ commands }) => commands)
    .flatMap((command) => {
      if (command.type === 'simple') return command.name;
      if (command.type === 'expression') return 'test';
      const lists = command.type === 'function' ? [] : clausesOf(command);
      return lists.flatMap(({ statements }) => statements.flatMap(namesIn));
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
