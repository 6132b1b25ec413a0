import type { Unit } from '../model/scope';
import { reportAt, type Found, type Rule } from './rule';
import { lostRuns } from './run/lost-runs';

const MESSAGE =
  "nothing reads the result of this run; check '$status', write 'run -0', or drop the 'run'";

function checkScript({ file }: Unit): Found {
  const ignored = lostRuns(file).filter(({ loss }) => loss === 'ignored');
  return ignored.map(({ step }) => reportAt(step.command, MESSAGE));
}

export const ignoredRun: Rule = {
  name: 'ignored-run',
  isDefault: false,
  summary: "nothing reads the result of a 'run'; check it, or drop the 'run'",
  explanation: `Any run that is never read and that \`run\` does not report. People write these on purpose, for set-up
and clean-up that may fail, so the rule is for suites that want every result checked. It leaves \`teardown\`
and clean-up functions alone.`,
  bad: `@test "shows the widget" {
	run frob add a
	run frob show a
	[ "$status" -eq 0 ]
}`,
  good: `@test "shows the widget" {
	frob add a
	run frob show a
	[ "$status" -eq 0 ]
}`,
  appliesTo: ({ run }) => run !== null,
  runsIn: ['script'],
  visitors: { unit: checkScript },
};
