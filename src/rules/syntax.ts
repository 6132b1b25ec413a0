import { outerShellMaySupply } from '../model/outer-shell';
import type { Unit } from '../model/scope';
import { reportAt, type Found, type Rule } from './rule';

function checkSyntax({ kind, notes, list }: Unit): Found {
  if (!notes || notes.problems.length === 0) return;
  return notes.problems
    .filter((problem) => kind === 'script' || !outerShellMaySupply(problem, list.source))
    .map((problem) => reportAt(problem, problem.message));
}

export const syntax: Rule = {
  name: 'syntax',
  isDefault: true,
  needsDetail: true,
  summary: 'the shell would refuse this code; complete or remove what is marked',
  explanation: `A missing \`fi\`, a trailing \`&&\` or an unclosed quote stops the shell. Under \`test_expect_failure\`,
or in a test that is usually skipped, nobody sees it. A body gets one such finding, and the rest of
it and the later tests are still checked. A body is not reported if an expansion by the outer shell
could supply what is missing.`,
  bad: `test_expect_success 'frobs' '
	# this won't do
	frob
'`,
  good: `test_expect_success 'frobs' '
	# this will do
	frob
'`,
  inBats: {
    explanation: `The whole file is bash, and one mistake stops all of its tests. Bats finds a test only if \`@test\`, the
title and \`{\` are on one line.`,
    bad: `@test "greets"
{
	frob
}`,
    good: `@test "greets" {
	frob
}`,
  },
  runsIn: ['script', 'test'],
  visitors: { unit: checkSyntax },
};
