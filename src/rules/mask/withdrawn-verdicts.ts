// A failure that is made on purpose, and forgiven in the same breath.
import { ALWAYS_TRUE } from '../../harness/commands';
import { lastLink, soleCommand } from '../../parser/traverse';
import { isNegatedCheck } from '../../model/status/checks';
import type { Place } from '../../model/status/errexit';
import { failsForCertain, leaves } from '../../model/jumps';
import { isMessage } from './messages';

/** `! command || true`, or a failure that leaves no shell, as in `(command && exit 1) || true`. */
export function withdrawsVerdict({ statement: { links }, file, isCaptured }: Place): boolean {
  if (links.length < 2) return false;
  const [verdict, fallback] = links.slice(-2);
  if (verdict.operator === '||' || fallback.operator !== '||' || !fallback.simple) return false;
  // What is piped or kept is judged by its text.
  if (isCaptured) return false;
  const isTrue = ALWAYS_TRUE.includes(fallback.simple.name);
  // `! a || echo` is another way to write `a && echo`.
  if (verdict.negated) return isTrue && isNegatedCheck(verdict);
  if (!isTrue && !isMessage(fallback.simple)) return false;
  if (!failsForCertain(verdict, file.settings) || leaves(verdict, file.settings)) return false;
  const block = soleCommand(verdict);
  const inner = block && 'body' in block ? block.body.statements.at(-1) : undefined;
  return verdict.operator === '&&' || (inner !== undefined && lastLink(inner).operator === '&&');
}
