import { leaves } from '../analysis/flow/jumps';
import { bearersOf, nameUnderTest } from '../analysis/flow/status-bearers';
import { currentStatement } from '../analysis/flow/surroundings';
import { sourceClosure } from '../analysis/names/libraries';
import { bodyCommands, scriptCommands } from '../analysis/names/test-code';
import type { Scope } from '../analysis/scope';
import type { ScriptFile, Settings } from '../analysis/script-file';
import { textOf } from '../lexer/source';
import { clausesOf, lastLink } from '../parser/traverse';
import type { Command, Link, Loop } from '../parser/tree';
import { wordsOf } from '../parser/words';
import { memoize } from '../support/memoize';
import { reportAt, type Found, type Report, type Rule } from './rule';

function checkPipeline({ commands }: Link, scope: Scope): Found {
  const { list, unit } = scope;
  const { settings } = unit.file;
  const reports = commands.slice(0, -1).flatMap((stage): Report[] => {
    const loop = findGuardedLoop(stage, settings);
    if (loop) {
      const message =
        "the pipe throws away this loop's status, guard and all; write its output to a file first";
      return [reportAt({ source: list.source, start: loop.start, end: loop.end }, message)];
    }
    return bearersOf(stage, settings).flatMap((command) => {
      const name = nameUnderTest(command, settings);
      return name
        ? reportAt(
            command,
            `the pipe throws away the status of '${name}'; write its output to a file first`,
          )
        : [];
    });
  });
  if (reports.length === 0 || readsPipeStatus(scope)) return;
  return sourceClosure(unit.file).files.some(setsPipefail) ? undefined : reports;
}

function findGuardedLoop(command: Command, settings: Settings): Loop | undefined {
  if (command.type === 'loop') {
    const links = command.body.statements.map(lastLink);
    return links.some((link) => link.operator === '||' && leaves(link, settings))
      ? command
      : undefined;
  }
  if (command.type !== 'group' && command.type !== 'subshell') return;
  for (const { links } of clausesOf(command)[0].statements) {
    for (const { commands } of links) {
      const loop = findGuardedLoop(commands[commands.length - 1], settings);
      if (loop) return loop;
    }
  }
}

function readsPipeStatus(scope: Scope): boolean {
  const { list, statementIndex, linkIndex } = scope;
  const next =
    currentStatement(scope).links.at(linkIndex + 1) ??
    list.statements.at(statementIndex + 1)?.links[0];
  return next !== undefined && list.source.text.slice(next.start, next.end).includes('PIPESTATUS');
}

const setsPipefail = memoize((file: ScriptFile): boolean => {
  if (!file.lines.text.includes('pipefail')) return false;
  return [...scriptCommands(file), ...bodyCommands(file)].some(
    (command) =>
      command.type === 'simple' &&
      command.name === 'set' &&
      / -\w*o pipefail/.test(wordsOf(command).map(textOf).join(' ')),
  );
});

export const pipe: Rule = {
  name: 'pipe',
  isDefault: false,
  summary:
    'a pipe throws away the status of a command under test; write its output to a file first',
  explanation: `A pipeline has the status of its last command, so a crash further up goes unseen. The commands
under test are the \`commands\` setting, by default \`git\`. \`test_must_fail\`, \`test_might_fail\`,
\`test_expect_code\` and a loop with a guard always count. A script that sets \`pipefail\` is left alone.
With \`helper\` enabled, the code that tests call is checked too.`,
  bad: `test_expect_success 'lists the file' '
	git ls-files | grep file
'`,
  good: `test_expect_success 'lists the file' '
	git ls-files >actual &&
	grep file actual
'`,
  runsIn: ['test', 'helper'],
  visitors: { pipeline: checkPipeline },
};
