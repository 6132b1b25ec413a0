import { ALWAYS_TRUE } from '../../harness/commands';
import { SHARNESS } from '../../harness/sharness';
import type { Scope } from '../../model/scope';
import type { Place } from '../../model/status/trace';
import { findCalledUnits } from '../../model/status/verdict';
import type { SimpleCommand } from '../../parser/tree';
import { forNames, forPlaces, type Report, type Rule } from '../rule';
import { checkExitTrap } from './exit-traps';
import { checkCount } from './failure-counts';
import { checkMask, checkPrinter } from './forgiveness';
import { checkMessage } from './idle-messages';
import { checkForgivenCheck, checkWithdrawal } from './withdrawn-verdicts';

function checkForgiveness(command: SimpleCommand, scope: Scope): Report | undefined {
  return checkForgivenCheck(command, scope) ?? checkMask(command, scope);
}

function checkPlace(place: Place): Report | undefined {
  const { statement, link } = place;
  const { name } = place.command;
  if (name === 'trap') return checkExitTrap(place);
  const withdrawn =
    link.operator === '||' && (checkForgivenCheck(statement, place) ?? checkWithdrawal(place));
  const mayCount = name === '' || name === 'let' || name === ':';
  return withdrawn || (mayCount ? checkCount(place) : checkMessage(place));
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
