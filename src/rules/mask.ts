import { endsInCertainFailure } from '../analysis/flow/certain-failure';
import { failsForCertain, leaves } from '../analysis/flow/jumps';
import {
  currentLink,
  currentStatement,
  isInCondition,
  outputIsRead,
  outwards,
} from '../analysis/flow/surroundings';
import type { Scope } from '../analysis/scope';
import type { Settings } from '../analysis/script-file';
import type { Link, List, SimpleCommand, Statement } from '../parser/tree';
import { isUnknownCode } from '../parser/words';
import { wrapInBraces } from '../repair/braces';
import { memoize } from '../support/memoize';
import { forNames, reportAt, type Report, type Rule } from './rule';

export const ALWAYS_TRUE = ['true', ':'];
const PRINTERS = ['cat', 'echo', 'printf', 'head', 'tail', 'ls', 'say', 'test_debug'];
const CHECK = /^(?:\[|test|[ef]?grep|diff|cmp|test_(?!have_prereq|might_fail)\w+)$/;

export function checkMask(command: SimpleCommand, scope: Scope): Report | undefined {
  const link = currentLink(scope);
  if (link.operator !== '||' || link.simple !== command) return;
  const statement = currentStatement(scope);
  const step = overreaching(statement, scope.unit.file.settings).get(link);
  if (!step || statement.broken) return;
  const message = `'|| ${command.name}' also forgives every step before it in the chain; write '{ step || ${command.name}; }'`;
  return reportAt(
    command,
    message,
    isUnknownCode(step) ? null : { edits: wrapInBraces(step, link) },
  );
}

/** `check || cat log` shows why the check failed, and then succeeds. */
function checkPrintedFailure(command: SimpleCommand, scope: Scope): Report | undefined {
  const inGroup =
    scope.role === 'group' && scope.parent && isLastOfList(scope) && onlyPrints(scope.list);
  const around = inGroup && scope.parent ? scope.parent : scope;
  const link = currentLink(around);
  if (link.operator !== '||' || link.negated || link.commands.length > 1) return;
  const statement = currentStatement(around);
  const { settings } = scope.unit.file;
  const before = statement.links.slice(0, around.linkIndex);
  const after = statement.links.slice(around.linkIndex + 1);
  if (
    statement.broken ||
    outputIsRead(scope) ||
    isInCondition(scope) ||
    endsInCertainFailure(around)
  ) {
    return;
  }
  if (outwards(scope).some(({ role }) => role === 'loop' || role === 'function')) return;
  if (after.some((next) => failsForCertain(next, settings) || leaves(next, settings))) return;
  const step = before[before.length - 1];
  // `a && echo yes || echo no` only logs, and `a || b || cat log` is judged at `b`.
  if (step.operator === '||' || PRINTERS.includes(step.simple?.name ?? '')) return;
  const endsTest = around.role === 'unit' && isLastOfList(around);
  const [{ name = '' }] = step.commands.slice(-1) as { name?: string }[];
  if (before.length === 1 && !(endsTest && CHECK.test(name))) return;
  const message = `'|| ${command.name}' only prints, and forgives every step before it; write '|| { ${command.name} …; false; }'`;
  return reportAt(command, message);
}

function isLastOfList(scope: Scope): boolean {
  const { list, statementIndex, linkIndex } = scope;
  return (
    statementIndex === list.statements.length - 1 &&
    linkIndex === currentStatement(scope).links.length - 1
  );
}

function onlyPrints({ statements }: List): boolean {
  return statements.every(({ links }) =>
    links.every(({ simple }) => PRINTERS.includes(simple?.name ?? '')),
  );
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
    } else if (ALWAYS_TRUE.includes(link.simple?.name ?? '')) {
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

export const mask: Rule = {
  name: 'mask',
  isDefault: true,
  summary: "'|| true' forgives the whole chain before it; write '{ step || true; }'",
  explanation: `\`&&\` and \`||\` bind equally and group from the left, so in \`a && b || true && c\` the \`true\` also
answers for \`a\`. Braces keep it to the step that may fail. Where each earlier step has a
\`|| true\` or a guard of its own, nothing more is forgiven, and nothing is reported.

A fallback that only prints, such as \`|| cat log\`, succeeds as \`true\` does. End it with \`false\`.`,
  bad: `test_expect_success 'starts clean' '
	cd work &&
	frob unset colour || true &&
	frob verify
'`,
  good: `test_expect_success 'starts clean' '
	cd work &&
	{ frob unset colour || true; } &&
	frob verify
'`,
  runsIn: ['test'],
  visitors: {
    named: { ...forNames(ALWAYS_TRUE, checkMask), ...forNames(PRINTERS, checkPrintedFailure) },
  },
};
