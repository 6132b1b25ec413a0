import {
  endsInNegation,
  findGuardedFunctions,
  guardedStatements,
  joinsChecks,
  statusCounts,
  type Guarded,
} from '../analysis/flow/errexit';
import type { Unit } from '../analysis/scope';
import { insert } from '../repair/edit';
import { reportAt, type Found, type Rule } from './rule';

function checkFunction({ list: body, file }: Unit): Found {
  const isUnseen = (each: Guarded): boolean =>
    (endsInNegation(each.statement) ||
      joinsChecks(each.statement, each.list, file.settings.harness)) &&
    !statusCounts(each);
  return guardedStatements(body)
    .filter(isUnseen)
    .map(({ statement, list }) => {
      const message = endsInNegation(statement)
        ? "'set -e' never stops at a negated command, so this cannot fail the test; add '|| false'"
        : "only the last check in an '&&' chain can fail the test; add '|| false', or give each its own line";
      const { start, end } = statement;
      return reportAt({ source: list.source, start, end }, message, {
        edits: [insert(end, ' || false')],
      });
    });
}

export const errexit: Rule = {
  name: 'errexit',
  isDefault: true,
  summary: "'set -e' does not see this failure; add '|| false'",
  explanation: `A Bats test runs under \`set -e\`, which has blind spots. These cannot fail a test, its \`setup\` or a
function that they call, unless their status is the function's result:

- \`! command\`, also as a pipeline, in \`{ }\`, or at the end of a branch or of a loop's body. It does count as
  the last command of a test or function, in a condition, and as \`( ! command )\` or \`run ! command\`.
- Checks joined by \`&&\`, all but the last. A one-line conditional, such as \`[ -e old ] && rm old\`, is no
  check, and \`! rm old\` is taken to ignore a failure on purpose.

\`|| false\` mends both in every version of Bats.`,
  bad: `@test "drops the widget" {
	frob drop a
	! frob show a
	frob verify
}`,
  good: `@test "drops the widget" {
	frob drop a
	! frob show a || false
	frob verify
}`,
  appliesTo: ({ hasErrexit }) => hasErrexit,
  runsIn: ['test', 'helper'],
  visitors: { unit: checkFunction },
  findUnits: findGuardedFunctions,
};
