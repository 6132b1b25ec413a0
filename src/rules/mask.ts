import type { Link, SimpleCommand, Statement } from '../parser/tree';
import { forNames, reportAt, type Report, type Rule, type Scope, type Settings } from './rule';
import { leaves } from './shared/jumps';
import { memoize } from './shared/memoize';
import { isUnknownCode, wrapInBraces } from './shared/repairs';
import { currentLink, currentStatement } from './shared/surroundings';

export const ALWAYS_TRUE = ['true', ':'];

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
\`|| true\` or a guard of its own, nothing more is forgiven, and nothing is reported.`,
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
  visitors: { named: forNames(ALWAYS_TRUE, checkMask) },
};
