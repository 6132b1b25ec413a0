// Checks that have become the arguments of another command.
import { roleOf } from '../../harness/command-table';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { MESSAGES } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { findFunction } from '../../model/names/functions';
import { redirectsOutput } from '../../model/redirects';
import { isInFunction, outputIsRead, type Scope } from '../../model/scope';
import { COMPARING_OPERATOR, UNARY_OPERATOR } from '../../parser/test-expression';
import type { Command, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import { occursOnce } from '../../support/whole-words';
import { nameUnderTest } from '../intent/program-under-test';
import { unlessByExitStatus, type Flaw } from './check';

/** Commands that never run their arguments. */
const INERT = /^(?:echo|printf|cat|touch|mkdir|rm|cp|mv|cd)$/;
/** Arguments that hand what follows them to another shell. */
const EVALUATES = /^(?:foreach|exec|run|bats_pipe|ssh|sh|bash|eval|-c|-x|--exec|alias\..*)$/;
/** What follows an `echo` that may print a check. */
const LIKE_A_CHECK = /.(?:test[_ ]|\[|grep )/y;

export function flawOfEcho(command: SimpleCommand, scope: Scope): Flaw {
  const check = checkAfterEcho(command, scope);
  const flaw = check && `'echo' only prints this '${check}', which is never run; remove the 'echo'`;
  return unlessByExitStatus(flaw, scope);
}

export function flawOfBackslash(command: SimpleCommand, scope: Scope): Flaw {
  const check = checkAfterBackslash(scope);
  if (!check || (command.name === 'echo' && checkAfterEcho(command, scope))) return;
  const flaw = `after the backslash, '${check}' is only an argument of '${command.name}' and is never run; write '&&' or '|' for the backslash`;
  return unlessByExitStatus(flaw, scope);
}

/** `tool list \| grep x` hands the rest of the line to the tool. */
export function flawOfEscapedPipe(command: Command, scope: Scope): Flaw {
  if (!command.specialWords.some(isEscapedPipe)) return;
  const { name } = command;
  const { file } = scope;
  const texts = wordsOf(command).map(textOf);
  const pipe = texts.indexOf('\\|');
  const filter = texts[pipe + 1];
  if (roleOf(filter) !== 'filter' && !file.harness.greps.includes(filter)) return;
  if (name.includes('eval') || file.harness.takesText.includes(name)) return;
  if (texts.slice(0, pipe).some((text) => EVALUATES.test(text))) return;
  if (!nameUnderTest(command, file) && findFunction(name, file)) return;
  const flaw = `the escaped '\\|' is no pipe, so '${filter}' is only an argument and is never run; remove the backslash`;
  return unlessByExitStatus(flaw, scope);
}

function isEscapedPipe({ source, start, end }: Word): boolean {
  return end - start === 2 && source.text.startsWith('\\|', start);
}

/** The name of the check that an `echo` only prints. */
function checkAfterEcho(command: SimpleCommand, scope: Scope): string | undefined {
  const { source, nameEnd, end, isContinued } = command;
  LIKE_A_CHECK.lastIndex = nameEnd;
  if (!isContinued && !LIKE_A_CHECK.test(source.text)) return;
  const words = argumentsOf(command);
  const texts = words.map(textOf);
  const isCheck =
    words.length > 1 && (scope.file.harness.checkName.test(texts[0]) || isPlainCheck(texts));
  if (!isCheck || !onlyLogs(scope)) return;
  // `echo test a = b && test a = b` logs a check that it then makes.
  const isOnce = occursOnce(source.text.slice(words[0].start, end), textOf(scope.unit.list.source));
  return isOnce ? texts[0] : undefined;
}

/** The name of the command that a backslash has made an argument of an `echo`, a `cat` or the like. */
function checkAfterBackslash(scope: Scope): string | undefined {
  const { command, file } = scope;
  if (command.name !== SHARNESS_WORDS.compare && !INERT.test(command.name)) return;
  const words = wordsOf(command);
  const texts = words.map(textOf);
  const isCheck = (at: number): boolean => file.harness.checkName.test(texts[at]);
  // Output that is redirected before the line break marks the end of the command as it was meant.
  const finishedAt = redirectsOutput(command) ? (command.redirects.at(-1)?.start ?? 0) : Infinity;
  return texts.find((text, at) => {
    if (at < 2 || at === words.length - 1) return false;
    if (!/\\\n[ \t]*$/.test(command.source.text.slice(words[at - 1].end, words[at].start))) {
      return false;
    }
    const isFinished = finishedAt < words[at].start;
    if (isCheck(at)) {
      return !isCheck(at - 1) && !isCheck(at + 1) && (isFinished || !outputIsRead(scope));
    }
    if (roleOf(text) === 'check' || file.settings.commands.has(text)) {
      return isFinished || onlyLogs(scope);
    }
    // A message, and then `$PROGRAM arguments`.
    return /^\$\{?[A-Z][A-Z_]*\}?$/.test(text) && /['"]$/.test(texts[at - 1]) && onlyLogs(scope);
  });
}

/** `echo test passed` is a message; with an operator or an option it is code. */
function isPlainCheck([name, ...rest]: readonly string[]): boolean {
  if (name === 'grep') return rest.length >= 2 && /^(?:-\w|["'])/.test(rest[0]);
  const isBracketed = /^\[\[?$/.test(name) && /^\]\]?$/.test(rest.at(-1) ?? '');
  if (name !== 'test' && !isBracketed) return false;
  const operands = rest.slice(rest[0] === '!' ? 1 : 0, isBracketed ? -1 : undefined);
  if (operands.length === 2) return UNARY_OPERATOR.test(operands[0]);
  return operands.length === 3 && COMPARING_OPERATOR.test(operands[1]);
}

/** Whether the current command prints what nothing reads. A function's caller might. */
function onlyLogs(scope: Scope): boolean {
  const prints = MESSAGES.includes(scope.command.name) && !redirectsOutput(scope.command);
  return prints && !isInFunction(scope) && !outputIsRead(scope);
}
