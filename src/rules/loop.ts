import { hasQuotedBodies } from '../harness/harness';
import { forgives, isLeave } from '../model/jumps';
import { commandRunsInSubshell, nextLink, type Scope } from '../model/scope';
import { FailureAnalysis } from '../model/status/can-fail';
import { readsStatus } from '../model/status/status-reads';
import { mayFailHarmlessly } from '../model/status/use';
import { someInList } from '../parser/traverse';
import type { Command, Loop } from '../parser/tree';
import { lastToken } from '../parser/words';
import { mayFailByDesign } from '../repair/fails-by-design';
import { addGuard, canGuard, guardFor } from '../repair/guard';
import { compatExcusesLoop } from './compat';
import { endsInOwnExit } from './intent/failures';
import { reportAt, type Report, type Rule } from './rule';

const CAVEAT =
  "if it may fail when all is well, as a filter does, make that plain with an 'if', and ";

export function checkLoop(loop: Loop, scope: Scope): Report | undefined {
  const { unit } = scope;
  const { settings } = scope.file;
  const last = loop.body.statements.at(-1);
  if (!last || last.broken || !loop.closed) return;
  const analysis = new FailureAnalysis(scope, scope);
  // After an unconditional `break` there is no next round.
  if (analysis.isHandled(last) || last.links[0].name === 'break' || analysis.selects(last)) return;
  const looksAtFailure = (each: Command): boolean => isLeave(each, settings) || readsStatus(each);
  if (!analysis.statementCanFail(last)) {
    if (unit.kind === 'helper' || someInList(loop.body, looksAtFailure)) return;
  }
  if (settings.compat && unit.kind === 'test' && compatExcusesLoop(loop, last, scope)) return;
  if (!settings.compat && (forgives(nextLink(scope)) || endsInOwnExit(last, scope))) return;
  const inSubshell = commandRunsInSubshell(scope);
  const guard = guardFor(inSubshell);
  const isRepairable = canGuard(scope, inSubshell) && !mayFailHarmlessly(scope);
  const edits = isRepairable ? addGuard(loop, last, scope, guard) : null;
  const caveat = !edits && mayFailByDesign(last, scope) ? CAVEAT : '';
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
