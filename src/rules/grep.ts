import { roleOf } from '../harness/command-table';
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS_WORDS } from '../harness/sharness';
import { liftSpan, textOf } from '../lexer/source';
import { invocationOf, type Invocation } from '../model/commands/invocation';
import { findFunction } from '../model/names/functions';
import { sourceClosure } from '../model/names/libraries';
import { isIn, nextLink, outputIsRead, outwards, type Scope } from '../model/scope';
import type { ScriptFile } from '../model/script-file';
import type { Link, SimpleCommand } from '../parser/tree';
import { argumentsOf, mayMultiply, operatorOf } from '../parser/words';
import { insert, type Fix } from '../repair/edit';
import { reportAt, type Found, type Rule } from './rule';

function checkGrep(command: SimpleCommand, scope: Scope): Found {
  const isFilter = command.redirects.some(
    (each) => !each.heredoc && !/^\d*>&/.test(operatorOf(each)),
  );
  if (isFilter || command.assignments.length > 0 || scope.link.isPipeline) return;
  if (isIn('condition', scope) || isIn('substitution', scope) || hasLintOk(scope)) return;
  if (outwards(scope).some((around) => around.command !== around.link.last)) return;
  const advice = scope.link.negated ? 'test_grep !' : 'test_grep';
  const message = `a bare 'grep' says nothing of why it failed; write '${advice}'`;
  return reportAt(command, message, convert(scope));
}

function checkNegation(command: SimpleCommand, scope: Scope): Found {
  const { link } = scope;
  if (!link.negated || link.commands[0] !== command || hasLintOk(scope)) return;
  const isDoubleNegation = argumentsOf(command).map(textOf)[0] === '!';
  const isCertain = !link.isPipeline && command.assignments.length === 0 && !isDoubleNegation;
  const message =
    "'! test_grep' prints its diagnosis on success, and none on failure; write 'test_grep !'";
  return reportAt(command, message, isCertain ? moveNegation(link) : null);
}

function hasLintOk({ command, file: { text, lines } }: Scope): boolean {
  const { start, end } = liftSpan(command);
  return /#\s*lint-ok/.test(text.slice(start, Math.min(lines.endOf(lines.lineOf(end)), end + 400)));
}

function convert(scope: Scope): Fix | null {
  const { command, link, file } = scope;
  const isPlainName = command.source.text.startsWith('grep', command.nameStart);
  if (!isPlainName || !endsInOneFile(invocationOf(command)) || asksQuestion(scope)) return null;
  if (outputIsRead(scope) || harnessLacksTestGrep(file)) return null;
  return link.negated ? moveNegation(link) : { edits: [insert(command.nameStart, 'test_')] };
}

/** `test_grep` takes exactly one existing file, as its last argument. */
function endsInOneFile(call: Invocation): boolean {
  const [file, ...others] = call.operandsFor('input');
  const isOneFile = others.length === 0 && !call.has('recursive') && !call.words.some(mayMultiply);
  return isOneFile && !!file && file === call.words.at(-1) && textOf(file) !== '-';
}

/** `grep done log || retry`, `grep done log && break` */
function asksQuestion(scope: Scope): boolean {
  const next = nextLink(scope);
  return !!next && (next.operator === '||' || roleOf(next.name) === 'jump');
}

function harnessLacksTestGrep(file: ScriptFile): boolean {
  const isSeen =
    findFunction(SHARNESS_WORDS.mainTestFunction, file) && sourceClosure(file).isComplete;
  return !!isSeen && !findFunction(SHARNESS_WORDS.grep, file);
}

function moveNegation({ source, start, last: { nameEnd: end } }: Link): Fix | null {
  if (!/^![ \t]+\w+$/.test(source.text.slice(start, end))) return null;
  return { edits: [{ start, end, text: 'test_grep !' }] };
}

export const grep: Rule = {
  name: 'grep',
  isDefault: false,
  summary: "a bare 'grep' says nothing of why it failed; write 'test_grep' or 'test_grep !'",
  explanation: `Git's house rule, in place of its greplint.pl. \`test_grep\` shows the file when the check fails, and
refuses a file that does not exist. A \`grep\` is left alone in a pipeline, a condition, \`$( )\` or a
here-doc, and with a redirection. \`# lint-ok\` on the line silences the rule.`,
  bad: `test_expect_success 'warns' '
	grep warning err &&
	! test_grep fatal err
'`,
  good: `test_expect_success 'warns' '
	test_grep warning err &&
	test_grep ! fatal err
'`,
  appliesTo: hasQuotedBodies,
  runsIn: ['test'],
  visitors: { named: { grep: checkGrep, [SHARNESS_WORDS.grep]: checkNegation } },
};
