import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { commandsIn } from '../../parser/traverse';
import type { Command, List } from '../../parser/tree';
import { argumentsOf, variableOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { indexBy } from '../../support/multimap';
import { failsForCertain, finalCommand, hasOr } from '../jumps';
import { outwards, type Scope } from '../scope';

/** Whether the current statement leads to a certain failure, or to a status saved earlier. */
export function endsInCertainFailure(scope: Scope): boolean {
  return outwards(scope).some((around) => around.statementIndex >= statusIgnoredFrom(around));
}

/** The index of the first statement in the scope's own list whose status no longer matters. */
export const statusIgnoredFrom = memoize((scope: Scope): number => {
  const last = scope.list.statements.at(-1);
  if (!last || last.terminator === '&' || hasOr(last)) return Infinity;
  return last.links.reduce((from, link) => {
    if (failsForCertain(link, scope.file.settings)) return 0;
    const command = finalCommand(link);
    const status =
      /^(?:return|exit)$/.test(command?.name ?? '') && command && argumentsOf(command).at(0);
    const variable = status && variableOf(status);
    return variable ? Math.min(from, savedAt(scope, variable)) : from;
  }, Infinity);
});

function savedAt(scope: Scope, variable: string): number {
  const isSavedBefore = ({ list, statementIndex }: Scope): boolean =>
    (statusSaves(list).get(variable)?.[0] ?? Infinity) <= statementIndex;
  const own = statusSaves(scope.list).get(variable)?.at(-1);
  return own ?? (outwards(scope.parent).some(isSavedBefore) ? 0 : Infinity);
}

/** For each variable, the indexes of the statements that set it to `$?`. */
const statusSaves = memoize(({ statements }: List) =>
  indexBy([...statements.keys()], (index) => commandsIn([statements[index]]).flatMap(savesIn)),
);

function savesIn({ assignments, specialWords }: Command): string[] {
  return [...assignments, ...specialWords]
    .filter(({ flags }) => flags & WordFlag.ReadsStatus)
    .flatMap((word) => /^(\w+)="?\$(?:\?|\{\?\})"?$/.exec(textOf(word))?.[1] ?? []);
}
