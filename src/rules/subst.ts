import { hasQuotedBodies } from '../harness/harness';
import type { Scope } from '../model/scope';
import { statusBearers } from '../model/status/status-bearers';
import { useOfSubstitution } from '../model/status/use';
import { linksOf } from '../parser/traverse';
import type { Expansion } from '../parser/tree';
import { programUnderTest } from './intent/program-under-test';
import { reportAt, type Found, type Rule } from './rule';

function checkSubstitution(expansion: Expansion, scope: Scope): Found {
  const { code, start, end } = expansion;
  if (!code || useOfSubstitution(expansion, scope) !== 'substitution') return;
  // The stages of a pipeline are lost here as well, whether or not `pipe` is on to say so.
  const stages = linksOf(code).flatMap(({ commands }) => commands.slice(0, -1));
  const commands = [...statusBearers(code, scope.file.settings), ...stages];
  const name = commands.map((command) => programUnderTest(command, scope.file)).find(Boolean);
  const message = `the status of '${name}' is thrown away here; assign its output to a variable first`;
  return name ? reportAt({ source: scope.list.source, start, end }, message) : undefined;
}

export const subst: Rule = {
  name: 'subst',
  isDefault: false,
  summary:
    "'$( )' throws away the status of a command under test; assign its output to a variable first",
  explanation: `The status of \`$( )\` counts only if it is the last one in a command that does nothing but assign.
It is lost in an argument, a \`for\` list or a here-doc, and after \`local\` or \`export\`. The commands
under test are those of \`pipe\`. With \`helper\` enabled, the code that tests call is checked too.`,
  bad: `test_expect_success 'has no parent' '
	test -z "$(git show -s --format=%P)"
'`,
  good: `test_expect_success 'has no parent' '
	parents=$(git show -s --format=%P) &&
	test -z "$parents"
'`,
  appliesTo: ({ run }) => !run,
  runsIn: ['test', 'helper'],
  visitors: (harness, kind) =>
    kind === 'test' || hasQuotedBodies(harness) ? { substitution: checkSubstitution } : {},
};
