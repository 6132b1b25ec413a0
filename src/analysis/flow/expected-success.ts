// Whether a test wants a command to succeed, as opposed to asking it a question or wanting it to fail.
import type { Scope } from '../scope';
import { failsForCertain, jumps, leaves } from './jumps';
import { startsByReadingStatus } from './status-reads';
import { currentLink, currentStatement, outwards } from './surroundings';

export function isExpectedToSucceed(scope: Scope): boolean {
  return outwards(scope).every(passesVerdictOn);
}

function passesVerdictOn(scope: Scope): boolean {
  const { role, list, statementIndex, linkIndex, stageIndex, unit } = scope;
  const { settings } = unit.file;
  const { negated, commands } = currentLink(scope);
  const { links, terminator } = currentStatement(scope);
  if (role === 'condition' || role === 'substitution' || terminator === '&') return false;
  if (negated || stageIndex < commands.length - 1) return false;
  if (startsByReadingStatus(list.statements.at(statementIndex + 1))) return false;
  const later = links.slice(linkIndex + 1);
  const fallback = later.find(({ operator }) => operator === '||');
  if (fallback && !leaves(fallback, settings) && !failsForCertain(fallback, settings)) return false;
  if (later.length === 0 || later[0] === fallback) return true;
  // `set -e` overlooks what comes before `&&`, so there it is a way to write `if`.
  if (settings.harness.hasErrexit && !fallback) return false;
  return !jumps(later[0], settings) && !failsForCertain(later[0], settings);
}
