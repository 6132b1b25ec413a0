import type { Unit } from '../../model/scope';
import type { Found, Rule } from '../rule';
import { checksOfNothing } from './missing-files';
import { oldChecks } from './old-captures';
import { oldResults } from './old-results';
import { misdirectedChecks } from './wrong-files';

function checkScript({ file }: Unit): Found {
  // The same slip may look like two, and then the misnamed capture is its cause.
  const misdirected = misdirectedChecks(file);
  const commands = new Set(misdirected.map(({ check }) => check.command));
  const others = [...oldChecks(file), ...checksOfNothing(file)].filter(
    ({ check }) => !commands.has(check.command),
  );
  return [...others, ...misdirected].map(({ report }) => report).concat(oldResults(file));
}

export const stale: Rule = {
  name: 'stale',
  isDefault: true,
  needsDetail: true,
  summary: 'a check looks at old output; capture the new, or check the file that holds it',
  explanation: `A capture is a file that the script fills by redirecting a command's output. These slips leave a check
looking at an old one, or at none:

- A command's output is not captured, and a capture that has had its checks is checked once more: in the
  same way, against a new expectation, in a later test, negated, or after the same command again. That is
  fine where a job, a hook or a helper may have filled the file, where the command names it, and for a further
  look after a command that has a capture of its own.
- A test makes a capture that nothing reads, and then checks an older one of a similar name.
- A negated check reads a file that nothing writes, and that is named like a capture (\`err\`, \`list.out\`).`,
  bad: `test_expect_success 'refuses both' '
	test_must_fail frob drop a 2>err &&
	grep unknown err &&
	test_must_fail frob drop b &&
	grep unknown err
'`,
  good: `test_expect_success 'refuses both' '
	test_must_fail frob drop a 2>err &&
	grep unknown err &&
	test_must_fail frob drop b 2>err &&
	grep unknown err
'`,
  inBats: {
    explanation: `The result of \`run\` is checked where no run came before. Or a plain command follows a run that has been
judged, and then a check is repeated, or, after the same program or a set-up helper, asks for something to be
absent. A first check after tidying up is fine, and \`output=$(…)\` sets the result too.

\`$stderr\` and \`$stderr_lines\` are empty after a run without \`--separate-stderr\`.`,
    bad: `@test "adds quietly" {
	frob add a
	[[ $output != *error* ]]
}`,
    good: `@test "adds quietly" {
	run frob add a
	[[ $output != *error* ]]
}`,
  },
  runsIn: ['script'],
  visitors: { unit: checkScript },
};
