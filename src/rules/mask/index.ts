import { overreaching, printsAndForgives } from './forgiveness';
import { findCalledUnits } from '../../model/status/errexit-reach';
import type { Place } from '../../model/status/errexit';
import { idleMessageAt } from './idle-messages';
import { withdrawsVerdict } from './withdrawn-verdicts';
import { currentLink, currentStatement } from '../../model/surroundings';
import { isUnknownCode } from '../../model/outer-shell';
import type { Scope } from '../../model/scope';
import { ALWAYS_TRUE } from '../../harness/commands';
import { SHARNESS } from '../../harness/sharness';
import type { SimpleCommand } from '../../parser/tree';
import { wrapInBraces } from '../../repair/braces';
import { forPlaces, reportAtPlace } from '../places';
import { forNames, reportAt, type Report, type Rule } from '../rule';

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

function checkPlace(place: Place): Report | undefined {
  if (withdrawsVerdict(place)) {
    return reportAtPlace(
      place,
      "the fallback takes the verdict back, so this cannot fail the test; write '! command || false'",
    );
  }
  const command = idleMessageAt(place);
  if (!command) return;
  return reportAt(
    command,
    "this says that something failed, but the test goes on and passes; follow it with 'false'",
  );
}

const IN_CHAINS = {
  named: { ...forNames(ALWAYS_TRUE, checkMask), ...forNames(SHARNESS.printers, checkPrinter) },
};

export const mask: Rule = {
  name: 'mask',
  isDefault: true,
  needsDetail: true,
  summary:
    "a fallback such as '|| true' hides a failure that should count; keep it to the step that may fail",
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
  inBats: {
    explanation: `And in plain scripts, a branch or fallback that only prints that something failed, while the test goes on.
A skip, a warning, a count, a retry, output that is kept and a failure that is judged later are left alone. Also
\`! command || true\` and \`(command && exit 1) || true\`, which pass either way.`,
    bad: `@test "keeps a locked widget" {
	if frob drop locked; then
		echo "this should have failed"
	fi
}`,
    good: `@test "keeps a locked widget" {
	if frob drop locked; then
		echo "this should have failed"
		false
	fi
}`,
  },
  runsIn: ['script', 'test', 'helper'],
  visitors: ({ hasErrexit }, kind) => {
    if (hasErrexit) return forPlaces(checkPlace);
    return kind === 'test' ? IN_CHAINS : {};
  },
  findUnits: findCalledUnits,
};
