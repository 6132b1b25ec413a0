import type { Cause } from '../../model/status/options';
import { errexitIn, type Place } from '../../model/status/trace';
import { findCalledUnits } from '../../model/status/verdict';
import { repairJoinedChecks } from '../../repair/joined-checks';
import { repairNegation } from '../../repair/negation';
import { forPlaces, reportAt, reportPair, type Report, type Rule } from '../rule';
import { lostCheckAt } from './lost-checks';

const FOR_ITS_STATUS =
  "this code runs for its status, with 'set -e' ignored, so only its last check counts; add '|| return 1', or in '( )' '|| exit 1'";
const IGNORED_HERE = "'set -e' is ignored in all that runs here";

/** What to say of a check, and of the place that keeps `set -e` from it. */
const WORDING: Readonly<Record<Cause['by'], readonly [string, string]>> = {
  set: [
    "'set -e' is off here, so this check cannot fail the test; switch it on again first, or add '|| exit 1'",
    "'set -e' is switched off here",
  ],
  substitution: [
    "bash drops 'set -e' in '$( )', so only the last check there counts; add '|| exit 1', or say 'shopt -s inherit_errexit'",
    "'set -e' is dropped in all that runs here",
  ],
  runner: [
    "the runner sources this test in a condition, where 'set -e' is ignored, so only its last command counts; add '|| exit 1'",
    IGNORED_HERE,
  ],
  run: [FOR_ITS_STATUS, IGNORED_HERE],
  condition: [FOR_ITS_STATUS, IGNORED_HERE],
};

function checkPlace(place: Place): Report | undefined {
  const lost = lostCheckAt(place);
  if (!lost) return;
  const { statement, link, list, file, condition, options } = place;
  if (lost === 'chain') {
    const message =
      "only the last check in an '&&' chain can fail the test; give each its own line";
    return reportAt(statement, message, repairJoinedChecks(statement, list, file));
  }
  const cause = errexitIn(place) === 'off' ? options.switchedOff : condition;
  if (cause) return reportPair(statement, WORDING[cause.by][0], cause.span, WORDING[cause.by][1]);
  const advice = link.operator === '&&' ? "write '{ ! command || false; }'" : "add '|| false'";
  const message = `'set -e' never stops at a negated command, so this cannot fail the test; ${advice}`;
  return reportAt(statement, message, repairNegation(statement, list, file));
}

export const errexit: Rule = {
  name: 'errexit',
  isDefault: true,
  needsDetail: true,
  summary: "'set -e' does not see this failure; add '|| false'",
  explanation: `Bats tests and many plain scripts run under \`set -e\`, or an \`ERR\` trap that exits. It has blind spots. These
cannot fail a test, unless their status is read in \`$?\` or is the result of a test, function or \`( )\`:

- \`! command\`. Left alone are \`! rm old\` and \`! ((n++))\`, which ignore a status on purpose, a negation whose
  output the next line judges, and one under \`# shellcheck disable=SC2251\`.
- Checks joined by \`&&\`, all but the last. A conditional, as \`[ -e old ] && rm old\` or \`! cmp a b && diff a b\`, is none.
- A check (\`test\`, \`[[ ]]\`, \`grep\`, \`cmp\`, \`diff\`, a negation) in code that runs only as a condition, before \`||\`,
  under \`run\`, or in bash's \`$( )\`. Where a condition runs a whole test, its plain commands are lost too.
- Such a check after \`set +e\`; in Bats even the last. If \`set -e\` follows, one that prints is left alone.

So are clean-up functions and traps. \`--fix\` adds \`|| false\` to a negated check and gives joined assertions
a line each, where that is certainly meant.`,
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
