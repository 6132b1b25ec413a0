import { hasQuotedBodies } from '../harness/harness';
import { jumps } from '../model/jumps';
import { isUnknownCode } from '../model/outer-shell';
import type { Scope } from '../model/scope';
import { endsInCertainFailure } from '../model/status/certain-failure';
import { useInList } from '../model/status/use';
import type { Statement } from '../parser/tree';
import { lastToken } from '../parser/words';
import { mayFailByDesign } from '../repair/fails-by-design';
import { joinToNext } from '../repair/join';
import { compatExcusesBreak } from './compat';
import { endsInOwnExit } from './intent/failures';
import { reportAt, type Report, type Rule } from './rule';

export function checkChain(statement: Statement, scope: Scope): Report | undefined {
  if (useInList(scope) !== 'next statement') return;
  const { list, statementIndex, unit } = scope;
  const { settings } = scope.file;
  if (statement.broken || jumps(statement.last, settings) || endsInCertainFailure(scope)) return;
  // In `"if a; then b; $end"` the outer shell supplies the `fi`, not another command.
  if (unit.notes?.errorCount && isUnknownCode(list.statements[statementIndex + 1].links[0])) return;
  if (settings.compat && unit.kind === 'test' && compatExcusesBreak(scope)) return;
  if (!settings.compat && endsInOwnExit(statement, scope)) return;
  const edits = joinToNext(scope);
  const join = statement.terminator === ';' ? "write '&&' for the ';'" : "add '&&' after it";
  const caveat =
    "if it may fail when all is well, make that plain with an 'if' or '{ step || :; }', and ";
  const isDoubtful = !edits && mayFailByDesign(statement, scope);
  const message = `a failure of this statement is ignored; ${isDoubtful ? caveat : ''}${join}`;
  const fix = edits && { edits, goesLast: true };
  return { ...reportAt(lastToken(statement), message, fix), gitLabel: "missing '&&'" };
}

export const amp: Rule = {
  name: 'amp',
  isDefault: true,
  summary: "a broken &&-chain ignores the failure before it; join the statements with '&&'",
  explanation: `A list ends with the status of its last statement, so a statement that is followed by a
newline or \`;\` and another statement can fail unnoticed. Every list in a body is checked: the top
level, \`( )\`, \`{ }\`, \`$( )\`, backquotes, conditions, branches, loop bodies and functions.

A statement is left alone if:

- it ends in \`&\`;
- its last link is \`return\`, \`exit\`, \`continue\`, \`break\` or an exit function, or a group that ends in one;
- the next statement starts by reading its status, with \`$?\` or a bare \`return\` or \`exit\`;
- its list, or one around it, ends in a certain failure such as \`false\` or \`exit 1\`;
- its list ends in \`return $var\`, and it comes at or after the last \`var=$?\`.

\`set -e\` is no excuse: a test runs as the condition of an \`if\`, where the shell ignores it.`,
  bad: `test_expect_success 'lists the widgets' '
	frob list >actual
	test_cmp expect actual
'`,
  good: `test_expect_success 'lists the widgets' '
	frob list >actual &&
	test_cmp expect actual
'`,
  appliesTo: hasQuotedBodies,
  runsIn: ['test'],
  visitors: { statement: checkChain },
};
