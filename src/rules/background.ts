import type { Scope } from '../model/scope';
import { hasQuotedBodies } from '../harness/harness';
import type { Statement } from '../parser/tree';
import { lastToken } from '../parser/words';
import { detachLastLink } from '../repair/braces';
import { reportAt, type Found, type Rule } from './rule';

function checkBackground(statement: Statement, { list, statementIndex }: Scope): Found {
  if (statement.terminator !== '&' || statement.links.length === 1 || statement.broken) return;
  const edits = detachLastLink(list, statementIndex);
  const message =
    "'&' sends the whole chain before it to the background, unchecked; write '{ command & } &&'";
  return reportAt(lastToken(statement), message, edits && { edits });
}

export const background: Rule = {
  name: 'background',
  isDefault: true,
  summary: "'&' takes the whole chain to the background; write '{ command & } &&'",
  explanation: `\`&\` ends a statement, not a command. In \`a && b &\` the \`a\` runs in the background too, unchecked
and racing with what follows. Where a chain is meant to go, say so with \`( a && b ) &\`.`,
  bad: `test_expect_success 'serves' '
	frob configure &&
	frob serve &
	frob query
'`,
  good: `test_expect_success 'serves' '
	frob configure &&
	{ frob serve & } &&
	frob query
'`,
  appliesTo: hasQuotedBodies,
  runsIn: ['test'],
  visitors: { statement: checkBackground },
};
