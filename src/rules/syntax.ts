import type { Unit } from '../analysis/scope';
import { Char, endsWord } from '../lexer/chars';
import type { SyntaxProblem } from '../lexer/notes';
import type { Source } from '../lexer/source';
import { reportAt, type Found, type Rule } from './rule';

function checkSyntax({ kind, notes, list }: Unit): Found {
  if (!notes || notes.problems.length === 0) return;
  return notes.problems
    .filter((problem) => kind === 'script' || !outerShellMaySupply(problem, list.source))
    .map((problem) => reportAt(problem, problem.message));
}

/** In `"if a; then b; $end"` the `fi` may come from `$end`. Part of a word is taken to be just that. */
function outerShellMaySupply({ kind, start: problemStart }: SyntaxProblem, body: Source): boolean {
  // The next thing in the body is no command, and nothing before the operator can change that.
  if (kind === 'dangling') return false;
  const { codes, start, end } = body;
  for (let pos = start; pos < end; pos++) {
    if (codes[pos] !== Char.Opaque) continue;
    if (kind === 'quote' && pos > problemStart) return true;
    const startsWord = pos === start || endsWord(codes[pos - 1]);
    while (pos < end && codes[pos] === Char.Opaque) pos++;
    if (kind !== 'quote' && (pos === end || (startsWord && endsWord(codes[pos])))) return true;
  }
  return false;
}

export const syntax: Rule = {
  name: 'syntax',
  isDefault: true,
  needsDetail: true,
  summary: 'the shell would refuse this code; complete or remove what is marked',
  explanation: `A missing \`fi\`, a trailing \`&&\` or an unclosed quote stops the shell. Under \`test_expect_failure\`,
or in a test that is usually skipped, nobody sees it. A body gets one such finding, and the rest of
it and the later tests are still checked. A body is not reported if an expansion by the outer shell
could supply what is missing.`,
  bad: `test_expect_success 'frobs' '
	# this won't do
	frob
'`,
  good: `test_expect_success 'frobs' '
	# this will do
	frob
'`,
  runsIn: ['script', 'test'],
  visitors: { unit: checkSyntax },
};
