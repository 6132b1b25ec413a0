// Fallbacks in a chain that always succeed, and so answer for every step before them.
import { TESTS } from '../../harness/commands';
import { PLAIN } from '../../harness/plain';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { failsForCertain, forgives, leaves } from '../../model/jumps';
import { isIn, nextLink, nextStatement, outputIsRead, type Scope } from '../../model/scope';
import type { ScriptFile, Settings } from '../../model/script-file';
import { endsInCertainFailure } from '../../model/status/certain-failure';
import { linksOf, soleCommand } from '../../parser/traverse';
import type { Command, Link, SimpleCommand, Statement } from '../../parser/tree';
import { confineFallback } from '../../repair/fallback';
import { memoize } from '../../support/memoize';
import { reportAt, type Report } from '../rule';

export function checkMask(command: SimpleCommand, scope: Scope): Report | undefined {
  const { link, statement, file } = scope;
  const step = forgives(link) && overreaching(statement, file.settings).get(link);
  if (!step || statement.broken) return;
  const message = `'|| ${command.name}' also forgives every step before it in the chain; write '{ step || ${command.name}; }'`;
  return reportAt(command, message, confineFallback(step, link, scope));
}

/** Each `|| true` that forgives more than its own step, with the link that starts that step. */
const overreaching = memoize(({ links }: Statement, settings: Settings) => {
  const found = new Map<Link, Link>();
  let step: Link | null = null;
  let hasOpenSteps = false;
  for (const link of links) {
    if (link.operator !== '||') {
      hasOpenSteps ||= step !== null;
      step = link;
    } else if (forgives(link)) {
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

/** For a printer that is a fallback, as in `check || cat log`. */
export function checkPrinter(command: SimpleCommand, scope: Scope): Report | undefined {
  const { role, parent, list, file } = scope;
  const endsGroup = role === 'group' && isLastOfList(scope) && onlyPrints(linksOf(list), file);
  const around = (endsGroup && parent) || scope;
  const { link, statement, linkIndex } = around;
  if (link.operator !== '||' || !soleCommand(link) || statement.broken) return;
  if (outputIsRead(scope) || endsInCertainFailure(around)) return;
  if (isIn('condition', scope) || isIn('loop', scope) || isIn('function', scope)) return;
  if (endsInVerdict(statement.links.slice(linkIndex + 1), file.settings)) return;
  const step = statement.links[linkIndex - 1];
  // `a && echo yes || echo no` only logs, and `a || b || cat log` is judged at `b`.
  if (step.operator === '||' || onlyPrints([step], file)) return;
  const endsTest = around.role === 'unit' && isLastOfList(around);
  if (linkIndex === 1 && !(endsTest && isCheck(step.last))) return;
  const message = `'|| ${command.name}' only prints, and forgives every step before it; write '|| { ${command.name} …; false; }'`;
  return reportAt(command, message);
}

function onlyPrints(links: readonly Link[], { harness }: ScriptFile): boolean {
  return links.every(({ name }) => harness.printers.includes(name));
}

function endsInVerdict(links: readonly Link[], settings: Settings): boolean {
  return links.some((link) => failsForCertain(link, settings) || leaves(link, settings));
}

function isLastOfList(scope: Scope): boolean {
  return !nextLink(scope) && !nextStatement(scope);
}

function isCheck({ name }: Command): boolean {
  if (SHARNESS_WORDS.helperName.test(name)) return !SHARNESS_WORDS.lenientHelpers.includes(name);
  return TESTS.includes(name) || PLAIN.fileChecks.has(name);
}
