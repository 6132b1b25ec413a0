import { invocationOf } from '../model/commands/invocation';
import {
  currentLink,
  currentStatement,
  isInCondition,
  outputIsRead,
  outwards,
} from '../model/surroundings';
import { isFunctionName, sourceClosure } from '../model/names/libraries';
import type { Scope } from '../model/scope';
import type { ScriptFile } from '../model/script-file';
import { roleOf } from '../harness/command-table';
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS_WORDS } from '../harness/sharness';
import { liftSpan, textOf } from '../lexer/source';
import type { SimpleCommand } from '../parser/tree';
import { mayMultiply, operatorOf, wordsOf } from '../parser/words';
import { insert, type Fix } from '../repair/edit';
import { reportAt, type Found, type Rule } from './rule';

function checkGrep(command: SimpleCommand, scope: Scope): Found {
  const isFilter = command.redirects.some(
    (redirect) => !redirect.heredoc && !/^\d*>&/.test(operatorOf(redirect)),
  );
  if (isFilter || command.assignments.length > 0 || currentLink(scope).isPipeline) return;
  if (isInCondition(scope) || hasLintOk(command, scope)) return;
  const feedsSomething = (around: Scope): boolean =>
    around.role === 'substitution' || around.stageIndex < currentLink(around).commands.length - 1;
  if (outwards(scope).some(feedsSomething)) return;
  const advice = currentLink(scope).negated ? 'test_grep !' : 'test_grep';
  const message = `a bare 'grep' says nothing of why it failed; write '${advice}'`;
  return reportAt(command, message, convert(command, scope));
}

function checkNegation(command: SimpleCommand, scope: Scope): Found {
  const link = currentLink(scope);
  if (!link.negated || link.commands[0] !== command || hasLintOk(command, scope)) return;
  const isDoubleNegation = wordsOf(command)
    .slice(1, 2)
    .some((word) => textOf(word) === '!');
  const isCertain =
    link.commands.length === 1 && command.assignments.length === 0 && !isDoubleNegation;
  const fix = isCertain ? moveNegation(command, scope) : null;
  return reportAt(
    command,
    "'! test_grep' prints its diagnosis on success, and none on failure; write 'test_grep !'",
    fix,
  );
}

function hasLintOk(command: SimpleCommand, { unit: { file } }: Scope): boolean {
  const { lines } = file;
  const { start, end } = liftSpan(command);
  return /#\s*lint-ok/.test(
    lines.text.slice(start, Math.min(lines.endOf(lines.lineOf(end)), end + 400)),
  );
}

function convert(command: SimpleCommand, scope: Scope): Fix | null {
  const isPlainName = command.source.text.startsWith('grep', command.nameStart);
  if (!isPlainName || !endsInOneFile(command) || asksQuestion(scope)) return null;
  if (outputIsRead(scope) || harnessLacksTestGrep(scope.unit.file)) return null;
  return currentLink(scope).negated
    ? moveNegation(command, scope)
    : { edits: [insert(command.nameStart, 'test_')] };
}

/** `test_grep` takes exactly one existing file, as its last argument. */
function endsInOneFile(command: SimpleCommand): boolean {
  const call = invocationOf(command);
  const [file, ...others] = call.operandsFor('input');
  const isOneFile = others.length === 0 && !call.has('recursive') && !call.words.some(mayMultiply);
  return isOneFile && !!file && file === call.words.at(-1) && textOf(file) !== '-';
}

/** `grep done log || retry`, `grep done log && break` */
function asksQuestion(scope: Scope): boolean {
  const next = currentStatement(scope).links.at(scope.linkIndex + 1);
  return next?.operator === '||' || roleOf(next?.name ?? '') === 'jump';
}

function harnessLacksTestGrep(file: ScriptFile): boolean {
  return (
    isFunctionName(SHARNESS_WORDS.mainTestFunction, file) &&
    sourceClosure(file).isComplete &&
    !isFunctionName(SHARNESS_WORDS.grep, file)
  );
}

function moveNegation(command: SimpleCommand, scope: Scope): Fix | null {
  const { start } = currentLink(scope);
  const { end } = wordsOf(command)[0];
  if (!/^![ \t]+\w+$/.test(command.source.text.slice(start, end))) return null;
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
