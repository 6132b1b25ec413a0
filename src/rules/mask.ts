import { overreaching, printsAndForgives } from '../analysis/flow/forgiveness';
import { currentLink, currentStatement } from '../analysis/flow/surroundings';
import { isUnknownCode } from '../analysis/outer-shell';
import type { Scope } from '../analysis/scope';
import { ALWAYS_TRUE } from '../harness/commands';
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS } from '../harness/sharness';
import type { SimpleCommand } from '../parser/tree';
import { wrapInBraces } from '../repair/braces';
import { forNames, reportAt, type Report, type Rule } from './rule';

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

function checkPrinter(command: SimpleCommand, scope: Scope): Report | undefined {
  if (!printsAndForgives(scope)) return;
  const message = `'|| ${command.name}' only prints, and forgives every step before it; write '|| { ${command.name} …; false; }'`;
  return reportAt(command, message);
}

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
  appliesTo: hasQuotedBodies,
  runsIn: ['test'],
  visitors: {
    named: { ...forNames(ALWAYS_TRUE, checkMask), ...forNames(SHARNESS.printers, checkPrinter) },
  },
};
