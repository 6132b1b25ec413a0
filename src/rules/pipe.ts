import { hasQuotedBodies } from '../harness/harness';
import { leaves } from '../model/jumps';
import type { Scope } from '../model/scope';
import type { Settings } from '../model/script-file';
import { bearersOf } from '../model/status/status-bearers';
import { useInPipeline } from '../model/status/use';
import { clausesOf } from '../parser/traverse';
import type { Command, Link, Loop } from '../parser/tree';
import { programUnderTest } from './intent/program-under-test';
import { reportAt, type Found, type Report, type Rule } from './rule';

function checkPipeline({ commands }: Link, scope: Scope): Found {
  const { list, unit } = scope;
  const reports = commands.slice(0, -1).flatMap((stage): Report[] => {
    const loop = findGuardedLoop(stage, unit.file.settings);
    if (loop) {
      const message =
        "the pipe throws away this loop's status, guard and all; write its output to a file first";
      return [reportAt({ source: list.source, start: loop.start, end: loop.end }, message)];
    }
    return bearersOf(stage, unit.file.settings).flatMap((command) => {
      const name = programUnderTest(command, unit.file);
      const message = `the pipe throws away the status of '${name}'; write its output to a file first`;
      return name ? reportAt(command, message) : [];
    });
  });
  return reports.length > 0 && useInPipeline(scope) === 'pipe' ? reports : undefined;
}

/** A loop with a guard, as a command or at the end of a stage in it. */
function findGuardedLoop(command: Command, settings: Settings): Loop | undefined {
  if (command.type === 'loop') {
    const links = command.body.statements.map(({ last }) => last);
    return links.some((link) => link.operator === '||' && leaves(link, settings))
      ? command
      : undefined;
  }
  if (command.type !== 'group' && command.type !== 'subshell') return;
  return clausesOf(command)[0]
    .statements.flatMap(({ links }) => links)
    .map(({ commands }) => findGuardedLoop(commands[commands.length - 1], settings))
    .find(Boolean);
}

export const pipe: Rule = {
  name: 'pipe',
  isDefault: false,
  summary:
    'a pipe throws away the status of a command under test; write its output to a file first',
  explanation: `A pipeline has the status of its last command, so a crash further up goes unseen. The commands
under test are the \`commands\` setting; without it, \`git\` and any command that is no standard tool
and no function. \`test_must_fail\`, \`test_might_fail\`,
\`test_expect_code\` and a loop with a guard always count. A script that sets \`pipefail\` is left alone.
With \`helper\` enabled, the code that tests call is checked too.`,
  bad: `test_expect_success 'lists the file' '
	git ls-files | grep file
'`,
  good: `test_expect_success 'lists the file' '
	git ls-files >actual &&
	grep file actual
'`,
  appliesTo: ({ run }) => !run,
  runsIn: ['test', 'helper'],
  visitors: (harness, kind) =>
    kind === 'test' || hasQuotedBodies(harness) ? { pipeline: checkPipeline } : {},
};
