import { ALWAYS_TRUE } from '../../harness/commands';
import { SHARNESS } from '../../harness/sharness';
import type { Scope } from '../../model/scope';
import type { Place } from '../../model/status/trace';
import { countsOnErrexit, findCalledUnits } from '../../model/status/verdict';
import { currentLink, currentStatement } from '../../model/surroundings';
import type { SimpleCommand } from '../../parser/tree';
import { confineFallback } from '../../repair/fallback';
import { isMessage, saysFailure } from '../intent/messages';
import { forPlaces, reportAtPlace } from '../places';
import { forNames, reportAt, type Report, type Rule } from '../rule';
import { maskingExitAt } from './exit-traps';
import { unjudgedCountAt } from './failure-counts';
import { overreaching, printsAndForgives } from './forgiveness';
import { idleMessageAt } from './idle-messages';
import { forgivesCheck, withdrawsVerdict } from './withdrawn-verdicts';

export function checkMask(command: SimpleCommand, scope: Scope): Report | undefined {
  const link = currentLink(scope);
  if (link.operator !== '||' || link.simple !== command) return;
  const statement = currentStatement(scope);
  const step = overreaching(statement, scope.unit.file.settings).get(link);
  if (!step || statement.broken) return;
  const message = `'|| ${command.name}' also forgives every step before it in the chain; write '{ step || ${command.name}; }'`;
  return reportAt(command, message, confineFallback(step, link, scope));
}

function checkPrinter(command: SimpleCommand, scope: Scope): Report | undefined {
  if (!printsAndForgives(scope)) return;
  const message = `'|| ${command.name}' only prints, and forgives every step before it; write '|| { ${command.name} …; false; }'`;
  return reportAt(command, message);
}

const FORGIVEN = 'this check is forgiven, so it checks nothing; remove the fallback, or the check';

function checkForgiveness(command: SimpleCommand, scope: Scope): Report | undefined {
  const isForgiven = scope.linkIndex === 1 && forgivesCheck(scope);
  return isForgiven ? reportAt(command, FORGIVEN) : checkMask(command, scope);
}

function checkPlace(place: Place): Report | undefined {
  const { links } = place.statement;
  const command = links[links.length - 1].last;
  const name = command.type === 'simple' ? command.name : '';
  if (name === 'trap') return checkTrap(place);
  const withdrawn = links.length > 1 ? checkFallback(place) : undefined;
  const mayCount = name === '' || name === 'let' || name === ':';
  return withdrawn ?? (mayCount ? checkCount(place) : checkMessage(place));
}

function checkFallback(place: Place): Report | undefined {
  if (forgivesCheck(place)) return reportAtPlace(place, FORGIVEN);
  const message =
    "the fallback takes the verdict back, so this cannot fail the test; write '! command || false'";
  return withdrawsVerdict(place) ? reportAtPlace(place, message) : undefined;
}

function checkTrap(place: Place): Report | undefined {
  const exit = maskingExitAt(place);
  return (
    exit &&
    reportAt(exit, "an EXIT trap that ends in 'exit 0' hides every failure; leave the 'exit' out")
  );
}

function checkCount(place: Place): Report | undefined {
  const count = unjudgedCountAt(place);
  if (!count) return;
  const message = `failures are counted in '${count}', and nothing judges it; end the script with '[ "$${count}" -eq 0 ]'`;
  return reportAtPlace(place, message);
}

function checkMessage(place: Place): Report | undefined {
  const command = idleMessageAt(place);
  if (!command) return;
  const ending = countsOnErrexit(place) ? 'false' : 'exit 1';
  const isSaid = isMessage(command) && saysFailure(command);
  const deed = isSaid ? 'says that something failed' : 'only prints where the check fails';
  return reportAt(
    command,
    `this ${deed}, but the test goes on and passes; follow it with '${ending}'`,
  );
}

const IN_CHAINS = {
  named: {
    ...forNames(ALWAYS_TRUE, checkForgiveness),
    ...forNames(SHARNESS.printers, checkPrinter),
  },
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

A fallback that only prints, such as \`|| cat log\`, succeeds as \`true\` does. End it with \`false\`.
A check that has no other use, as in \`test -s out || true\`, checks nothing once it is forgiven.`,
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
    explanation: `And in plain scripts:

- A branch or fallback that only prints that something failed, while the test goes on. A skip, a warning, a retry,
  output that is read and a failure that is judged later are left alone. Without \`set -e\`, so is a script
  in which such branches do not exit as a rule.
- \`! command || true\` and \`(command && exit 1) || true\`, which pass either way.
- An \`EXIT\` trap that ends in \`exit 0\`, and a count of failures that nothing judges.`,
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
