// Checks that have become the arguments of another command.
import { roleOf } from '../../harness/command-table';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { COMPARING_OPERATOR, UNARY_OPERATOR } from '../../parser/test-expression';
import type { SimpleCommand, Word } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { redirectsOutput } from '../../model/redirects';
import { nameUnderTest } from '../../model/status/status-bearers';
import { isInFunction, outputIsRead } from '../../model/surroundings';
import { isFunctionName } from '../../model/names/libraries';
import type { Scope } from '../../model/scope';
import { unlessByExitStatus, type Flaw } from './check';

/** Commands that never run their arguments. */
const INERT = /^(?:echo|printf|cat|touch|mkdir|rm|cp|mv|cd)$/;
/** Arguments that hand what follows them to another shell. */
const EVALUATES = /^(?:foreach|exec|run|bats_pipe|ssh|sh|bash|eval|-c|-x|--exec|alias\..*)$/;

export function flawOfEcho(command: SimpleCommand, scope: Scope): Flaw {
  const check = checkAfterEcho(command, scope);
  const flaw =
    check && `'echo' only prints this '${textOf(check)}', which is never run; remove the 'echo'`;
  return unlessByExitStatus(flaw, scope);
}

export function flawOfBackslash(command: SimpleCommand, scope: Scope): Flaw {
  const check = checkAfterBackslash(command, scope);
  if (!check || (command.name === 'echo' && checkAfterEcho(command, scope))) return;
  const flaw = `after the backslash, '${textOf(check)}' is only an argument of '${command.name}' and is never run; write '&&' or '|' for the backslash`;
  return unlessByExitStatus(flaw, scope);
}

export function flawOfEscapedPipe(command: SimpleCommand, scope: Scope): Flaw {
  const filter = command.specialWords.some(isEscapedPipe) && filterAfterEscapedPipe(command, scope);
  if (!filter) return;
  const flaw = `the escaped '\\|' is no pipe, so '${filter}' is only an argument and is never run; remove the backslash`;
  return unlessByExitStatus(flaw, scope);
}

/** The check that an `echo` only prints. */
function checkAfterEcho(command: SimpleCommand, scope: Scope): Word | undefined {
  const first = command.nameEnd + 1;
  const mayHoldCheck =
    command.isContinued ||
    /^(?:test[_ ]|\[|grep )/.test(command.source.text.slice(first, first + 5));
  const words = mayHoldCheck ? wordsOf(command) : NONE;
  if (words.length < 3 || !(isCheckIn(scope)(words[1]) || isPlainCheck(words.slice(1)))) return;
  if (!onlyLogs(command, scope)) return;
  // `echo test a = b && test a = b` logs a check that it then makes.
  const check = command.source.text.slice(words[1].start, command.end);
  const body = textOf(scope.unit.list.source);
  return body.indexOf(check) === body.lastIndexOf(check) ? words[1] : undefined;
}

/** The command that a backslash has made an argument of an `echo`, a `cat` or the like. */
function checkAfterBackslash(command: SimpleCommand, scope: Scope): Word | undefined {
  const { name } = command;
  if (name !== SHARNESS_WORDS.compare && !INERT.test(name)) return;
  const words = wordsOf(command);
  const isCheck = isCheckIn(scope);
  const isLog = onlyLogs(command, scope);
  // Output that is redirected before the line break marks the end of the command as it was meant.
  const finishedAt = redirectsOutput(command) ? (command.redirects.at(-1)?.start ?? 0) : Infinity;
  const startsCommand = (previous: Word, word: Word, next: Word): boolean => {
    if (!/\\\n[ \t]*$/.test(command.source.text.slice(previous.end, word.start))) return false;
    const isFinished = finishedAt < word.start;
    if (isCheck(word)) {
      return !isCheck(previous) && !isCheck(next) && (isFinished || !outputIsRead(scope));
    }
    const text = textOf(word);
    if (roleOf(text) === 'check' || scope.unit.file.settings.commands.has(text)) {
      return isLog || isFinished;
    }
    // A message, and then `$PROGRAM arguments`.
    return isLog && /^\$\{?[A-Z][A-Z_]*\}?$/.test(text) && /['"]$/.test(textOf(previous));
  };
  return words.find(
    (word, index) =>
      index >= 2 &&
      index < words.length - 1 &&
      startsCommand(words[index - 1], word, words[index + 1]),
  );
}

/** `echo test passed` is a message; with an operator or an option it is code. */
function isPlainCheck(words: readonly Word[]): boolean {
  const [name, ...rest] = words.map(textOf);
  if (name === 'grep') return rest.length >= 2 && /^(?:-\w|["'])/.test(rest[0]);
  const isBracketed = /^\[\[?$/.test(name) && /^\]\]?$/.test(rest.at(-1) ?? '');
  if (name !== 'test' && !isBracketed) return false;
  const operands = rest.slice(rest[0] === '!' ? 1 : 0, isBracketed ? -1 : undefined);
  if (operands.length === 2) return UNARY_OPERATOR.test(operands[0]);
  return operands.length === 3 && COMPARING_OPERATOR.test(operands[1]);
}

function isCheckIn({ unit }: Scope): (word: Word) => boolean {
  return (word) => unit.file.settings.harness.checkName.test(textOf(word));
}

/** Whether the command prints what nothing reads. A function's caller might. */
function onlyLogs(command: SimpleCommand, scope: Scope): boolean {
  const prints = command.name === 'echo' || command.name === 'printf';
  return prints && !isInFunction(scope) && !redirectsOutput(command) && !outputIsRead(scope);
}

/** The filter in `tool list \| grep x`, which hands the rest of the line to the tool. */
function filterAfterEscapedPipe(command: SimpleCommand, scope: Scope): string | undefined {
  const { name } = command;
  const { file } = scope.unit;
  const { greps, takesText } = file.settings.harness;
  const texts = wordsOf(command).map(textOf);
  const pipe = texts.indexOf('\\|');
  const filter = texts[pipe + 1];
  if (roleOf(filter) !== 'filter' && !greps.includes(filter)) return;
  if (name.includes('eval') || takesText.includes(name)) return;
  if (texts.slice(0, pipe).some((text) => EVALUATES.test(text))) return;
  return nameUnderTest(command, file.settings) || !isFunctionName(name, file) ? filter : undefined;
}

function isEscapedPipe({ source, start, end }: Word): boolean {
  return end - start === 2 && source.text.startsWith('\\|', start);
}
