// A verdict that is forgiven in the same breath.
import { ALWAYS_TRUE } from '../../harness/commands';
import { failsForCertain, leaves } from '../../model/jumps';
import type { Scope } from '../../model/scope';
import type { Place } from '../../model/status/trace';
import { countsOnErrexit } from '../../model/status/verdict';
import { currentStatement } from '../../model/surroundings';
import { soleCommand } from '../../parser/traverse';
import { checkIn, endsInNegatedCheck } from '../intent/checks';
import { isMessage } from '../intent/messages';

/** `! command || true`, or a failure that leaves no shell, as in `(command && exit 1) || true`. */
export function withdrawsVerdict(place: Place): boolean {
  const { statement, unit, isCaptured } = place;
  const { settings } = unit.file;
  const { operator, simple: fallback } = statement.last;
  const verdict = statement.links[statement.links.length - 2];
  if (operator !== '||' || !fallback || verdict.operator === '||') return false;
  // What is piped or kept is judged by its text.
  if (isCaptured || !countsOnErrexit(place)) return false;
  const isTrue = ALWAYS_TRUE.includes(fallback.name);
  // `! a || echo` is another way to write `a && echo`.
  if (verdict.negated) return isTrue && endsInNegatedCheck(place, verdict);
  if (!isTrue && !isMessage(fallback)) return false;
  if (!failsForCertain(verdict, settings) || leaves(verdict, settings)) return false;
  const block = soleCommand(verdict);
  const inner = block && 'body' in block ? block.body.statements.at(-1) : undefined;
  return verdict.operator === '&&' || (inner !== undefined && inner.last.operator === '&&');
}

/** `[ "$status" -eq 0 ] || true`, `grep -q x out || :` */
export function forgivesCheck(scope: Scope): boolean {
  const { links } = currentStatement(scope);
  const [check, fallback] = links;
  if (links.length !== 2 || fallback.operator !== '||' || check.negated) return false;
  // `test -f a || : >a` makes the file.
  const isTrue = ALWAYS_TRUE.includes(fallback.name) && !fallback.simple?.redirects.length;
  const kind = isTrue && checkIn(check, scope);
  return kind === 'expression' || kind === 'quiet';
}
