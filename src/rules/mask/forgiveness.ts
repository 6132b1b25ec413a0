// Fallbacks that always succeed, and so answer for every step before them.
import { ALWAYS_TRUE, TESTS } from '../../harness/commands';
import { PLAIN } from '../../harness/plain';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { failsForCertain, leaves } from '../../model/jumps';
import type { Scope } from '../../model/scope';
import type { Settings } from '../../model/script-file';
import { endsInCertainFailure } from '../../model/status/certain-failure';
import {
  currentLink,
  currentStatement,
  isInCondition,
  outputIsRead,
  outwards,
} from '../../model/surroundings';
import type { Link, List, Statement } from '../../parser/tree';
import { memoize } from '../../support/memoize';

/** Each `|| true` that forgives more than its own step, with the link that starts that step. */
export const overreaching = memoize(({ links }: Statement, settings: Settings) => {
  const found = new Map<Link, Link>();
  let step: Link | null = null;
  let hasOpenSteps = false;
  for (const link of links) {
    if (link.operator !== '||') {
      hasOpenSteps ||= step !== null;
      step = link;
    } else if (ALWAYS_TRUE.includes(link.name)) {
      if (step && hasOpenSteps) found.set(link, step);
      step = null;
    } else if (leaves(link, settings)) {
      // No failure gets past a guard.
      hasOpenSteps = false;
      step = null;
    }
  }
  return found;
});

/** Whether the current command, a printer, is a fallback as in `check || cat log`, which succeeds. */
export function printsAndForgives(scope: Scope): boolean {
  const { settings } = scope.unit.file;
  const { printers } = settings.harness;
  const inGroup =
    scope.role === 'group' &&
    scope.parent &&
    isLastOfList(scope) &&
    onlyPrints(scope.list, printers);
  const around = inGroup && scope.parent ? scope.parent : scope;
  const link = currentLink(around);
  if (link.operator !== '||' || link.negated || link.isPipeline) return false;
  const statement = currentStatement(around);
  const before = statement.links.slice(0, around.linkIndex);
  const after = statement.links.slice(around.linkIndex + 1);
  if (
    statement.broken ||
    outputIsRead(scope) ||
    isInCondition(scope) ||
    endsInCertainFailure(around)
  ) {
    return false;
  }
  if (outwards(scope).some(({ role }) => role === 'loop' || role === 'function')) return false;
  if (after.some((next) => failsForCertain(next, settings) || leaves(next, settings))) return false;
  const step = before[before.length - 1];
  // `a && echo yes || echo no` only logs, and `a || b || cat log` is judged at `b`.
  if (step.operator === '||' || printers.includes(step.name)) return false;
  const endsTest = around.role === 'unit' && isLastOfList(around);
  const [{ name = '' }] = step.commands.slice(-1) as { name?: string }[];
  return before.length > 1 || (endsTest && isCheck(name));
}

function isLastOfList(scope: Scope): boolean {
  const { list, statementIndex, linkIndex } = scope;
  return (
    statementIndex === list.statements.length - 1 &&
    linkIndex === currentStatement(scope).links.length - 1
  );
}

function onlyPrints({ statements }: List, printers: readonly string[]): boolean {
  return statements.every(({ links }) =>
    links.every(({ simple }) => printers.includes(simple?.name ?? '')),
  );
}

function isCheck(name: string): boolean {
  const { helperName, lenientHelpers } = SHARNESS_WORDS;
  if (helperName.test(name)) return !lenientHelpers.includes(name);
  return TESTS.includes(name) || PLAIN.fileChecks.has(name);
}
