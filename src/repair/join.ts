import { failsForCertain, finalCommand, hasOr, jumps, leaves } from '../model/jumps';
import { isUnknownCode } from '../model/outer-shell';
import { isIn, listRunsInSubshell, type Scope } from '../model/scope';
import type { Settings } from '../model/script-file';
import { statusIgnoredFrom } from '../model/status/certain-failure';
import { isBareLeave, readsStatus, startsByReadingStatus } from '../model/status/status-reads';
import { soleCommand } from '../parser/traverse';
import type { Link, Statement } from '../parser/tree';
import { detachLastLink, wrapInBraces } from './braces';
import { insert, type Edit } from './edit';
import { canGuard, guardFor } from './guard';
import { isMeantToSucceed } from './meant-to-succeed';
import { siteOf } from './site';

/** Edits that make the current statement's failure count, given that another follows it. */
export function joinToNext(scope: Scope): Edit[] | null {
  const { list, statement, statementIndex, unit } = scope;
  const next = list.statements[statementIndex + 1];
  if (next.broken || isUnknownCode(next.links[0])) return null;
  if (!isMeantToSucceed(siteOf(statement, scope))) return null;
  if (wouldLoseFailure(scope, next)) {
    const inSubshell = listRunsInSubshell(scope);
    if (isIn('condition', scope) || !canGuard(scope, inSubshell)) return null;
    return [insert(statement.end, ` ${guardFor(inSubshell)}`)];
  }
  const braces =
    next.terminator === '&'
      ? detachLastLink(list, statementIndex + 1)
      : fenceAlternatives(next, unit.file.settings);
  const gap = statement.terminatorEnd === next.start ? ' ' : '';
  return (
    braces && [{ start: statement.end, end: statement.terminatorEnd, text: ` &&${gap}` }, ...braces]
  );
}

/** `x && a && continue` and `x && a; test $? = 1` would both take a failure of `x` for an answer. */
function wouldLoseFailure(scope: Scope, next: Statement): boolean {
  const { list, statementIndex, role, unit } = scope;
  const { settings } = unit.file;
  const afterNext = list.statements.at(statementIndex + 2);
  const link = next.last;
  if (next.terminator === '&' || isFailingGuard(link, settings)) return false;
  if (jumps(link, settings)) return role !== 'unit' || afterNext !== undefined || hasOr(next);
  // Joined, `a && test -f old && rm old` would pass for a chain of three steps.
  if (role !== 'unit' && next.links.length > 1 && !isMeantToSucceed(siteOf(next, scope))) {
    return true;
  }
  if (!afterNext || isBareLeave(afterNext.links[0])) return false;
  // Nothing will ever be joined to such a statement.
  if (!isMeantToSucceed(siteOf(next, scope))) return true;
  const savedStatusIndex = statusIgnoredFrom(scope);
  if (savedStatusIndex === statementIndex + 2 && !hasOr(next)) return false;
  return savedStatusIndex === statementIndex + 1 || startsByReadingStatus(afterNext);
}

/** In `x && a || b` the `b` would answer for `x` too, which is right only if it is a guard. */
function fenceAlternatives({ links }: Statement, settings: Settings): Edit[] {
  const last = links.findLast((link) => link.operator === '||' && !isFailingGuard(link, settings));
  return last ? wrapInBraces(links[0], last) : [];
}

function isFailingGuard(link: Link, settings: Settings): boolean {
  if (link.operator !== '||' || !leaves(link, settings)) return false;
  const command = soleCommand(link);
  // Inside a group, something else has replaced the status by the time `return $?` runs.
  const passesStatusOn =
    isBareLeave(link) ||
    (command === finalCommand(link) && command !== null && readsStatus(command));
  return passesStatusOn || failsForCertain(link, settings);
}
