import type { Unit } from '../../model/scope';
import { reportAt, type Found, type Rule } from '../rule';
import { lostRuns, type RunLoss } from './lost-runs';

const MESSAGES: Readonly<Record<Exclude<RunLoss, 'ignored'>, string>> = {
  'unread check':
    "'run' hides the verdict of this check, and nothing reads its result; drop the 'run', or check '$status'",
  'only check':
    "nothing reads the result of this run, and the test checks nothing else; check '$status', or write 'run -0'",
  pipeline:
    "a stage of a pipeline is a process of its own, so the result of this run is lost; redirect its input, or use 'bats_pipe'",
  substitution: "'run' prints nothing, and its result ends with the '$( )'; drop the 'run'",
  redirected:
    "'run' keeps the output and prints nothing, so this file stays empty; drop the 'run', or use '$output'",
  nested:
    "this function keeps its command's status in a 'run' of its own, so the outer one always gets 0; drop the outer 'run'",
  'own status': "'run' itself ends with 0 whatever its command does; check '$status'",
};

function checkScript({ file }: Unit): Found {
  return lostRuns(file).flatMap(({ step, loss }) =>
    loss === 'ignored' ? [] : reportAt(step.command, MESSAGES[loss]),
  );
}

export const run: Rule = {
  name: 'run',
  isDefault: true,
  needsDetail: true,
  summary: "the result of 'run' is lost; check '$status' or '$output', or drop the 'run'",
  explanation: `\`run\` succeeds whatever its command does, and keeps the result in \`$status\`, \`$output\`, \`$lines\` and
\`$stderr\`. A function that calls \`run\` and leaves the result to its caller is a run too, and one that looks
at those variables reads the result. Printing them is no reading. \`run -N\` and \`run !\` check by themselves,
also through a wrapper, and so may a run whose options are computed.

- A run is never read, and it runs a check such as \`grep\`, or its test has no other check. Checks in
  the helpers that a test calls first count as set-up, unless the last run only tidies up.
- A run is a stage of a pipeline or stands in \`$( )\`, so its variables are lost.
- A run is redirected to a file, which stays empty unless \`BATS_VERBOSE_RUN\` is set.
- The status of a function that only calls \`run\` is checked through a second \`run\`.
- The status of \`run\` itself is used: in \`$?\`, as a condition, or before \`||\`.`,
  bad: `@test "lists the widget" {
	frob list >out
	run grep widget out
}`,
  good: `@test "lists the widget" {
	frob list >out
	grep widget out
}`,
  appliesTo: ({ run }) => run !== null,
  runsIn: ['script'],
  visitors: { unit: checkScript },
};
