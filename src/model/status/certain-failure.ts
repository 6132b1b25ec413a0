import { commandsIn } from '../../parser/traverse';
import type { List } from '../../parser/tree';
import { argumentsOf, variableOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import type { Scope } from '../scope';
import { failsForCertain, finalCommand, hasOr } from '../jumps';
import { statusVariables } from './status-reads';
import { outwards } from '../surroundings';

/** Whether the current statement leads to a certain failure, or to a status saved earlier. */
export function endsInCertainFailure(scope: Scope): boolean {
  return outwards(scope).some((around) => around.statementIndex >= statusIgnoredFrom(around));
}

/** The index of the first statement in the scope's own list whose status no longer matters. */
export const statusIgnoredFrom = memoize((scope: Scope): number => {
  const last = scope.list.statements.at(-1);
  if (!last || last.terminator === '&' || hasOr(last)) return Infinity;
  let from = Infinity;
  for (const link of last.links) {
    if (failsForCertain(link, scope.unit.file.settings)) return 0;
    const command = finalCommand(link);
    if (command?.name !== 'return' && command?.name !== 'exit') continue;
    const status = argumentsOf(command).at(0);
    const variable = status && variableOf(status);
    if (variable) from = Math.min(from, savedAt(scope, variable));
  }
  return from;
});

function savedAt(scope: Scope, variable: string): number {
  const own = statusSaves(scope.list).get(variable);
  if (own) return own.last;
  const isSavedBefore = ({ list, statementIndex }: Scope): boolean =>
    (statusSaves(list).get(variable)?.first ?? Infinity) <= statementIndex;
  return outwards(scope.parent).some(isSavedBefore) ? 0 : Infinity;
}

/** For each variable, the first and the last statement that sets it to `$?`. */
const statusSaves = memoize(({ statements }: List) => {
  const saves = new Map<string, { first: number; last: number }>();
  statements.forEach((statement, index) => {
    for (const variable of commandsIn([statement]).flatMap(statusVariables)) {
      saves.set(variable, { first: saves.get(variable)?.first ?? index, last: index });
    }
  });
  return saves;
});
