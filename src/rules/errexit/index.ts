import type { Place } from '../../model/status/errexit';
import { findCalledUnits } from '../../model/status/errexit-reach';
import { lostCheckAt, type LostCheck } from './lost-checks';
import { lastLink } from '../../parser/traverse';
import { orFalse } from '../../repair/guard';
import { forPlaces, reportAtPlace } from '../places';
import type { Report, Rule } from '../rule';

function checkPlace(place: Place): Report | undefined {
  const lost = lostCheckAt(place);
  if (!lost) return;
  const fix = lost.isRepairable ? orFalse(place.statement) : null;
  const report = reportAtPlace(place, messageFor(lost, place), fix);
  const { state, cause } = place.errexit;
  if (!cause) return report;
  const message =
    state === 'off' ? "'set -e' is switched off here" : "'set -e' is ignored in all that runs here";
  return { ...report, related: { ...cause, message } };
}

function messageFor({ form }: LostCheck, { errexit, statement }: Place): string {
  if (form === 'chain') {
    return "only the last check in an '&&' chain can fail the test; add '|| false', or give each its own line";
  }
  if (form === 'negation') {
    const advice =
      lastLink(statement).operator === '&&' ? "write '{ ! command || false; }'" : "add '|| false'";
    return `'set -e' never stops at a negated command, so this cannot fail the test; ${advice}`;
  }
  return errexit.state === 'off'
    ? "'set -e' is off here, so this check cannot fail the test; switch it on again first, or add '|| exit 1'"
    : "this code runs for its status, with 'set -e' ignored, so only its last check counts; add '|| return 1', or in '( )' '|| exit 1'";
}

export const errexit: Rule = {
  name: 'errexit',
  isDefault: true,
  needsDetail: true,
  summary: "'set -e' does not see this failure; add '|| false'",
  explanation: `Bats tests and plain scripts run under \`set -e\`, which has blind spots. These cannot fail a test, unless
their status is read in \`$?\` or is the result of a test, function or \`( )\`:

- \`! command\`, also at the end of a branch or of a loop's body. \`! rm old\` is taken to ignore a failure
  on purpose, and so is a negation under \`# shellcheck disable=SC2251\`.
- Checks joined by \`&&\`, all but the last. A one-line conditional, such as \`[ -e old ] && rm old\`, is no check.
- A check (\`test\`, \`[[ ]]\`, \`grep\`, \`cmp\`, \`diff\`, a negation) in a \`( )\` or function that runs only as
  a condition, before \`||\` or under \`run\`. There the shell ignores \`set -e\`, even one inside.
- Such a check after \`set +e\`. If \`set -e\` follows, one that prints is left alone.

So are clean-up functions and traps. \`--fix\` adds \`|| false\` to the first two, unless the chain may be
a conditional, or the negation a way to ignore a failure, as in \`! frob stop\`.`,
  bad: `@test "drops the widget" {
	frob drop a
	! frob show a
	frob verify
}`,
  good: `@test "drops the widget" {
	frob drop a
	! frob show a || false
	frob verify
}`,
  appliesTo: ({ hasErrexit }) => hasErrexit,
  runsIn: ['script', 'helper'],
  visitors: forPlaces(checkPlace),
  findUnits: findCalledUnits,
};
