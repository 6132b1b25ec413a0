import type { Scope } from './scope';
import { outwards } from './surroundings';

/** Where the caller decides what becomes of the input, the output and the status. */
export function isInFunction(scope: Scope): boolean {
  return scope.unit.kind === 'helper' || outwards(scope).some(({ role }) => role === 'function');
}
