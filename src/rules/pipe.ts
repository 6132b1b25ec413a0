import { findGuardedLoop, readsPipeStatus, setsPipefail } from '../model/status/pipelines';
import { bearersOf, nameUnderTest } from '../model/status/status-bearers';
import { hasRunner, sourceClosure } from '../model/names/libraries';
import type { Scope } from '../model/scope';
import { hasQuotedBodies } from '../harness/harness';
import type { Link } from '../parser/tree';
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
  const hasPipefail =
    sourceClosure(unit.file).files.some(setsPipefail) ||
    (!hasQuotedBodies(settings.harness) && hasRunner(unit.file, setsPipefail));
  return hasPipefail ? undefined : reports;
}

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
  appliesTo: ({ hasRun }) => !hasRun,
  runsIn: ['test', 'helper'],
  visitors: (harness, kind) =>
    kind === 'test' || hasQuotedBodies(harness) ? { pipeline: checkPipeline } : {},
};
