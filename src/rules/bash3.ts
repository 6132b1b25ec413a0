import { checkKindOf } from '../model/status/checks';
import { mayStopAtFailure, type Place } from '../model/status/trace';
import { isPassedOver } from '../model/status/use';
import { countsOnErrexit, findCalledUnits } from '../model/status/verdict';
import { orFalse } from '../repair/guard';
import { lostCheckAt } from './errexit/lost-checks';
import { forPlaces, reportAt, type Report, type Rule } from './rule';

function checkPlace(place: Place): Report | undefined {
  const { statement, link, command } = place;
  if (command.type !== 'expression' || link.negated || !mayStopAtFailure(place)) return;
  if (!checkKindOf(command) || !countsOnErrexit(place)) return;
  if (!isPassedOver(place) || lostCheckAt(place)) return;
  // After `&&`, a `|| false` would also answer for the condition.
  const isConditional = link.operator === '&&';
  const advice = isConditional ? "write '{ check || false; }'" : "add '|| false'";
  const message = `under bash 3.2, 'set -e' does not stop where this fails; ${advice}`;
  return reportAt(statement, message, isConditional ? null : orFalse(statement));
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
