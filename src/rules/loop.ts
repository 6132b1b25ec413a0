import { textOf } from '../lexer/source';
import { lastLink, someInList } from '../parser/traverse';
import type { Loop, Statement } from '../parser/tree';
import { lastToken } from '../parser/words';
import { reportAt, type Edit, type Report, type Rule, type Scope } from './rule';
import { mayFailByDesign } from './shared/by-design';
import { compatExcusesLoop } from './shared/compat';
import { FailureAnalysis } from './shared/failure';
import { isLeave, jumps } from './shared/jumps';
import { canGuard, guardFor, insert, isOneLine } from './shared/repairs';
import { readsStatus } from './shared/status';
import { commandRunsInSubshell } from './shared/surroundings';

export function checkLoop(loop: Loop, scope: Scope): Report | undefined {
  const { settings } = scope.unit.file;
  const last = loop.body.statements.at(-1);
  if (!last || last.broken || !loop.closed) return;
  const analysis = new FailureAnalysis(scope, scope);
  // After an unconditional `break` there is no next round.
  if (analysis.isHandled(last) || last.links[0].simple?.name === 'break') return;
  if (analysis.selects(last, loop.body)) return;
  if (!analysis.statementCanFail(last)) {
    if (scope.unit.kind === 'helper') return;
    if (someInList(loop.body, (command) => isLeave(command, settings) || readsStatus(command))) {
      return;
    }
  }
  if (settings.compat && scope.unit.kind === 'test' && compatExcusesLoop(loop, scope)) return;
  const inSubshell = commandRunsInSubshell(scope);
  const guard = guardFor(inSubshell);
  const edits = canGuard(scope, inSubshell) ? addGuard(loop, last, scope, guard) : null;
  const message = `the next round of the loop forgets a failure here; end its body with '${guard}'`;
  return {
    ...reportAt(lastToken(loop.body.source, last), message, edits && { edits }),
    gitLabel: `missing '${guard}'`,
  };
}

function addGuard(loop: Loop, last: Statement, scope: Scope, guard: string): Edit[] | null {
  if (last.terminator === '&' || mayFailByDesign(last, scope)) return null;
  const link = lastLink(last);
  const command = link.simple;
  const replacesBreak = link.operator === '||' && command?.name === 'break';
  const analysis = new FailureAnalysis(scope, scope);
  const canFail = analysis.statementCanFail(
    replacesBreak ? { ...last, links: last.links.slice(0, -1) } : last,
  );
  // A guard at the end would not see a failure that is forgiven before it.
  if (analysis.hasForgottenFailure) return null;
  if (replacesBreak) {
    return isEndless(loop)
      ? null
      : [{ start: link.start, end: link.end, text: guard.slice('|| '.length) }];
  }
  if (jumps(link, scope.unit.file.settings) || (link.operator === '||' && !canFail)) return null;
  return [...removeEarlierGuard(loop, last), insert(last.end, ` ${guard}`)];
}

/** In `while :`, a `|| break` is the way out. */
function isEndless({ keyword, condition }: Loop): boolean {
  const statement = condition?.statements.at(-1);
  const name = statement && lastLink(statement).simple?.name;
  return keyword === 'until' ? name === 'false' : name === ':' || name === 'true';
}

/** `a || return 1 && b` needs no guard in the middle once it has one at the end. */
function removeEarlierGuard({ body }: Loop, { links }: Statement): Edit[] {
  const index = links.findLastIndex(({ operator }) => operator === '||');
  const guard = index > 0 ? links[index].simple : null;
  if (!guard || !/^(?:return|exit)(?: 1)?$/.test(textOf(guard))) return [];
  const start = links[index - 1].end;
  return isOneLine(body, start, guard.end) ? [{ start, end: guard.end, text: '' }] : [];
}

export const loop: Rule = {
  name: 'loop',
  isDefault: true,
  summary:
    "a loop keeps only its last round's status; end its body with '|| return 1' ('|| exit 1' in a subshell)",
  explanation: `A \`for\`, \`while\` or \`until\` loop carries on after a round has failed, and ends with the status
of its last round. The loop is fine if its last statement ends in:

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
  runsIn: ['test'],
  visitors: { loop: checkLoop },
};
