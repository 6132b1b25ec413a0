import { textOf } from '../lexer/source';
import { jumps } from '../model/jumps';
import type { Scope } from '../model/scope';
import { FailureAnalysis } from '../model/status/can-fail';
import { withLinks } from '../parser/link';
import type { Loop, Statement } from '../parser/tree';
import { isOneLine } from '../parser/words';
import { purposeOf } from './conditions';
import { insert, type Edit, type Fix } from './edit';
import { isMeantToSucceed } from './meant-to-succeed';
import { siteOfLoopEnd } from './site';

/** Gives `set -e` a failing command that it does see. */
export function orFalse({ end }: Statement): Fix {
  return { edits: [insert(end, ' || false')] };
}

export function guardFor(inSubshell: boolean): string {
  return inSubshell ? '|| exit 1' : '|| return 1';
}

/** A `return` in a clean-up string would skip the clean-ups after it. */
export function canGuard({ unit }: Scope, inSubshell: boolean): boolean {
  return inSubshell || unit.kind !== 'helper' || unit.notes === null;
}

/** Edits that end the loop's body with `guard`, where that is certain to be right. */
export function addGuard(loop: Loop, last: Statement, scope: Scope, guard: string): Edit[] | null {
  if (last.terminator === '&') return null;
  const link = last.last;
  const command = link.simple;
  const replacesBreak = link.operator === '||' && command?.name === 'break';
  const guarded = replacesBreak ? withLinks(last, last.links.slice(0, -1)) : last;
  if (!isMeantToSucceed(siteOfLoopEnd(guarded, scope))) return null;
  const analysis = new FailureAnalysis(scope, scope);
  const canFail = analysis.statementCanFail(guarded);
  // A guard at the end would not see a failure that is forgiven before it.
  if (analysis.hasForgottenFailure) return null;
  if (replacesBreak) {
    return mayEndLoop(loop, guarded, scope)
      ? null
      : [{ start: link.start, end: link.end, text: guard.slice('|| '.length) }];
  }
  if (jumps(link, scope.file.settings) || (link.operator === '||' && !canFail)) return null;
  return [...removeEarlierGuard(last), insert(last.end, ` ${guard}`)];
}

/** `|| break` is the way out of `while :`, and after a check, as in `test $n -lt 3 || break`. */
function mayEndLoop({ keyword, condition }: Loop, guarded: Statement, scope: Scope): boolean {
  const statement = condition?.statements.at(-1);
  const name = statement?.last.name;
  const isEndless = keyword === 'until' ? name === 'false' : name === ':' || name === 'true';
  const link = guarded.last;
  const purpose = purposeOf(link, scope.file);
  // `frob next || break` goes on until there is no more, whereas `frob add $n` has work for each round.
  const differsEachRound = textOf(guarded).includes('$');
  return isEndless || !(purpose === 'action' || (purpose === 'program' && differsEachRound));
}

/** `a || return 1 && b` needs no guard in the middle once it has one at the end. */
function removeEarlierGuard({ links }: Statement): Edit[] {
  const index = links.findLastIndex(({ operator }) => operator === '||');
  const guard = index > 0 ? links[index].simple : null;
  if (!guard || !/^(?:return|exit)(?: 1)?$/.test(textOf(guard))) return [];
  const start = links[index - 1].end;
  return isOneLine({ ...guard, start }) ? [{ start, end: guard.end, text: '' }] : [];
}
