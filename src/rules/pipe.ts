import { hasQuotedBodies } from '../harness/harness';
import { leaves } from '../model/jumps';
import type { Scope } from '../model/scope';
import type { Settings } from '../model/script-file';
import { bearersOf } from '../model/status/status-bearers';
import { useInPipeline } from '../model/status/use';
import { linksOf } from '../parser/traverse';
import type { Command, Link, Loop, Statement } from '../parser/tree';
import { programUnderTest } from './intent/program-under-test';
import { reportAt, type Found, type Rule } from './rule';

const ADVICE = 'write its output to a file first';

function checkPipeline({ commands }: Link, scope: Scope): Found {
  const { file } = scope;
  const reports = commands.slice(0, -1).flatMap((stage) => {
    const loop = findGuardedLoop(stage, file.settings);
    if (loop) {
      return reportAt(loop, `the pipe throws away this loop's status, guard and all; ${ADVICE}`);
    }
    return bearersOf(stage, file.settings).flatMap((command) => {
      const name = programUnderTest(command, file);
      return name
        ? reportAt(command, `the pipe throws away the status of '${name}'; ${ADVICE}`)
        : [];
    });
  });
  return reports.length > 0 && useInPipeline(scope) === 'pipe' ? reports : undefined;
}

/** A loop with a guard, as a command or at the end of a stage in it. */
function findGuardedLoop(command: Command, settings: Settings): Loop | undefined {
  const isGuard = ({ last }: Statement): boolean =>
    last.operator === '||' && leaves(last, settings);
  if (command.type === 'loop') return command.body.statements.some(isGuard) ? command : undefined;
  const links =
    command.type === 'group' || command.type === 'subshell' ? linksOf(command.body) : [];
  return links.map(({ last }) => findGuardedLoop(last, settings)).find(Boolean);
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
