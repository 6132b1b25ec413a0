import { isTestExpression, lastStage } from '../model/status/checks';
import { statusCounts, type Place } from '../model/status/errexit';
import { findCalledUnits } from '../model/status/errexit-reach';
import { lostCheckAt } from './errexit/lost-checks';
import { lastLink } from '../parser/traverse';
import { orFalse } from '../repair/guard';
import { forPlaces, reportAtPlace } from './places';
import type { Report, Rule } from './rule';

function checkPlace(place: Place): Report | undefined {
  const { statement, list, errexit } = place;
  const link = lastLink(statement);
  const command = lastStage(link);
  if (command.type !== 'expression' || link.negated || errexit.state !== 'on') return;
  if (!isTestExpression(command, list) || statusCounts(place) || lostCheckAt(place)) return;
  // After `&&`, a `|| false` would also answer for the condition.
  const isConditional = link.operator === '&&';
  const advice = isConditional ? "write '{ check || false; }'" : "add '|| false'";
  const message = `under bash 3.2, 'set -e' does not stop where this fails; ${advice}`;
  return reportAtPlace(place, message, isConditional ? null : orFalse(statement));
}

export const bash3: Rule = {
  name: 'bash3',
  isDefault: false,
  summary: "under bash 3.2, a failing '[[ ]]' or '(( ))' does not stop the test; add '|| false'",
  explanation: `Before bash 4.1, \`set -e\` overlooks \`[[ ]]\` and \`(( ))\`, and macOS ships 3.2. There they count only
as the last command of a test or function. \`(( ))\` that changes a variable is taken to be no check.`,
  bad: `@test "shows the widget" {
	run frob show a
	[[ $output == *blue* ]]
	[[ $status == 0 ]]
}`,
  good: `@test "shows the widget" {
	run frob show a
	[[ $output == *blue* ]] || false
	[[ $status == 0 ]]
}`,
  appliesTo: ({ hasErrexit }) => hasErrexit,
  runsIn: ['script', 'helper'],
  visitors: forPlaces(checkPlace),
  findUnits: findCalledUnits,
};
