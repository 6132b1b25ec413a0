import { compatExcusesLoop } from './compat';
import { FailureAnalysis } from '../model/status/can-fail';
import { isForgiven, mayFailHarmlessly } from '../model/status/expected-success';
import { mayFailByDesign } from '../repair/fails-by-design';
import { isLeave } from '../model/jumps';
import { readsStatus } from '../model/status/status-reads';
import { commandRunsInSubshell } from '../model/surroundings';
import type { Scope } from '../model/scope';
import { hasQuotedBodies } from '../harness/harness';
import { someInList } from '../parser/traverse';
import type { Loop } from '../parser/tree';
import { lastToken } from '../parser/words';
import { addGuard, canGuard, guardFor } from '../repair/guard';
import { endsInOwnExit } from './intent/failures';
import { reportAt, type Report, type Rule } from './rule';

export function checkLoop(loop: Loop, scope: Scope): Report | undefined {
  const { settings } = scope.unit.file;
  const last = loop.body.statements.at(-1);
  if (!last || last.broken || !loop.closed) return;
  const analysis = new FailureAnalysis(scope, scope);
  // After an unconditional `break` there is no next round.
  if (analysis.isHandled(last) || last.links[0].name === 'break') return;
  if (analysis.selects(last)) return;
  if (!analysis.statementCanFail(last)) {
    if (scope.unit.kind === 'helper') return;
    if (someInList(loop.body, (command) => isLeave(command, settings) || readsStatus(command))) {
      return;
    }
  }
  if (settings.compat && scope.unit.kind === 'test' && compatExcusesLoop(loop, scope)) return;
  if (!settings.compat && (isForgiven(scope) || endsInOwnExit(last, scope))) return;
  const inSubshell = commandRunsInSubshell(scope);
  const guard = guardFor(inSubshell);
  const isRepairable = canGuard(scope, inSubshell) && !mayFailHarmlessly(scope);
  const edits = isRepairable ? addGuard(loop, last, scope, guard) : null;
  const caveat =
    !edits && mayFailByDesign(last, scope)
      ? "if it may fail when all is well, as a filter does, make that plain with an 'if', and "
      : '';
  const message = `the next round of the loop forgets a failure here; ${caveat}end its body with '${guard}'`;
  return {
    ...reportAt(lastToken(last), message, edits && { edits }),
    gitLabel: `missing '${guard}'`,
  };
}

export const loop: Rule = {
  name: 'loop',
  isDefault: true,
  summary:
    "a loop keeps only its last round's status; end its body with '|| return 1' ('|| exit 1' in a subshell)",
  explanation: `A \`for\`, \`while\` or \`until\` loop carries on after a round has failed, and ends with the status
of its last round. The loop is fine if \`|| true\` follows it, or if its last statement ends in:

- \`||\` and \`return\`, \`exit\` or an exit function;
- \`&&\` and a jump, as in a search or a retry;
- \`||\` and a record of the failure: an assignment, a command that reads \`$?\`, or an \`echo\` or
  \`printf\` whose output is piped, captured or kept in a file;
- a question and such a record on one line, as in a filter: \`test $n -gt 5 && echo $n\`.

Otherwise it is reported if nothing in the body leaves or reads \`$?\`, or if the last statement can
still fail. A guard covers only the links before it, \`|| break\` and \`|| continue\` forget the failure,
and leaving a \`( )\` does not leave the loop around it.`,
  bad: `test_expect_success 'frobs each widget' '
	for w in a b c
	do
		frob $w
	done
'`,
  good: `test_expect_success 'frobs each widget' '
	for w in a b c
	do
		frob $w || return 1
	done
'`,
  appliesTo: hasQuotedBodies,
  runsIn: ['test'],
  visitors: { loop: checkLoop },
};
