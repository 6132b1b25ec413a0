// Whether a test wants a command to succeed, as opposed to asking it a question or wanting it to fail.
import { ALWAYS_TRUE } from '../../harness/commands';
import type { Link, Statement } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { memoize } from '../../support/memoize';
import type { Scope } from '../scope';
import { failsForCertain, jumps, leaves } from '../jumps';
import { useInList, useInPipeline } from './use';
import { currentLink, currentStatement, outwards } from '../surroundings';

export function isExpectedToSucceed(scope: Scope): boolean {
  return outwards(scope).every((around) => !takesFailureAsAnswer(around) && passesStatusOn(around));
}

/** Whether the test goes on if the current command fails, so that a guard inside it would change that. */
export function mayFailHarmlessly(scope: Scope): boolean {
  return outwards(scope).some(takesFailureAsAnswer);
}

/** `command || true` */
export function isForgiven(scope: Scope): boolean {
  const next = currentStatement(scope).links.at(scope.linkIndex + 1);
  return next?.operator === '||' && ALWAYS_TRUE.includes(next.name);
}

function takesFailureAsAnswer(scope: Scope): boolean {
  if (scope.role === 'condition' || currentLink(scope).negated) return true;
  const { settings } = scope.unit.file;
  const fallback = fallbackOf(scope);
  return !!fallback && !leaves(fallback, settings) && !failsForCertain(fallback, settings);
}

function passesStatusOn(scope: Scope): boolean {
  const { role, linkIndex, unit } = scope;
  const { settings } = unit.file;
  const { links } = currentStatement(scope);
  const use = useInPipeline(scope) ?? useInList(scope);
  if (role === 'substitution' || (use && use !== 'next statement')) return false;
  const next = links.at(linkIndex + 1);
  if (next?.operator !== '&&') return true;
  // `set -e` overlooks what comes before `&&`, so there it is a way to write `if`.
  if (settings.harness.hasErrexit && !fallbackOf(scope)) return false;
  return !jumps(next, settings) && !failsForCertain(next, settings);
}

/** The first link after the current one that runs if it fails. */
function fallbackOf(scope: Scope): Link | undefined {
  const fallbacks = fallbacksIn(currentStatement(scope));
  const { end } = currentLink(scope);
  return fallbacks.at(firstIndex(fallbacks, ({ start }) => start >= end));
}

const fallbacksIn = memoize(({ links }: Statement) =>
  links.filter(({ operator }) => operator === '||'),
);
