// A verdict that is forgiven in the same breath.
import type { Span } from '../../lexer/source';
import { failsForCertain, forgives, leaves } from '../../model/jumps';
import type { Scope } from '../../model/scope';
import type { Place } from '../../model/status/trace';
import { countsOnErrexit } from '../../model/status/verdict';
import { soleBlock } from '../../parser/traverse';
import { checkIn, endsInNegatedCheck } from '../intent/checks';
import { isMessage } from '../intent/messages';
import { reportAt, type Report } from '../rule';

const FORGIVEN = 'this check is forgiven, so it checks nothing; remove the fallback, or the check';
const WITHDRAWN =
  "the fallback takes the verdict back, so this cannot fail the test; write '! command || false'";

/** `[ "$status" -eq 0 ] || true`, `grep -q x out || :`. The scope is at the fallback. */
export function checkForgivenCheck(span: Span, scope: Scope): Report | undefined {
  const { links } = scope.statement;
  const fallback = scope.link;
  // `test -f a || : >a` makes the file.
  const isForgiven = links.length === 2 && forgives(fallback) && !fallback.last.redirects.length;
  const kind = isForgiven && !links[0].negated && checkIn(links[0], scope);
  return kind === 'expression' || kind === 'quiet' ? reportAt(span, FORGIVEN) : undefined;
}

export function checkWithdrawal(place: Place): Report | undefined {
  return withdrawsVerdict(place) ? reportAt(place.statement, WITHDRAWN) : undefined;
}

/** `! command || true`, or a failure that leaves no shell, as in `(command && exit 1) || true`. */
function withdrawsVerdict(place: Place): boolean {
  const { statement, link: fallback, linkIndex, isCaptured, file } = place;
  const verdict = statement.links[linkIndex - 1];
  // What is piped or kept is judged by its text.
  if (!fallback.simple || verdict.operator === '||' || isCaptured || !countsOnErrexit(place)) {
    return false;
  }
  // `! a || echo` is another way to write `a && echo`.
  if (verdict.negated) return forgives(fallback) && endsInNegatedCheck(place, verdict);
  if (!forgives(fallback) && !isMessage(fallback.last)) return false;
  if (!failsForCertain(verdict, file.settings) || leaves(verdict, file.settings)) return false;
  return [verdict, soleBlock(verdict)?.body.statements.at(-1)?.last].some(
    (each) => each?.operator === '&&',
  );
}
