import { textOf } from '../../lexer/source';
import type { SimpleCommand, Word } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { reportAt, type Report } from '../../rules/rule';
import { redirectsOutput } from '../flow/redirects';
import { nameUnderTest } from '../flow/status-bearers';
import { outputIsRead, outwards } from '../flow/surroundings';
import { isFunctionName } from '../names/libraries';
import type { Scope } from '../scope';

/** Names that are checks wherever they stand, and never mere text or a file. */
const CHECK = /^test_(?:cmp\w*|must_\w+|grep|i18n(?:grep|cmp)|line_count|path_\w+|expect_code)$/;
const PLAIN_CHECKS = ['test', '[', 'grep', 'diff', 'cmp'];
const FILTERS = new Set([
  'grep', 'egrep', 'fgrep', 'test_grep', 'sed', 'awk', 'sort', 'uniq', 'wc', 'head', 'tail', 'cut',
  'tr', 'tee', 'cat', 'jq',
]); // prettier-ignore
/** Arguments that hand what follows them to another shell. */
const EVALUATES = /^(?:foreach|exec|run|ssh|sh|bash|eval|-c|-x|--exec|alias\..*)$/;
/** Commands to which a `|` is a proper argument: as text, an operator, or code to run later. */
const TAKES_PIPES =
  /eval|^(?:echo|printf|expr|test_when_finished|test_atexit|test_debug|test_write_lines)$/;

/** Commands besides `echo` that never run their arguments. */
const INERT_COMMANDS = ['printf', 'cat', 'touch', 'mkdir', 'rm', 'cp', 'mv', 'cd', 'test_cmp'];

/** A check that has become arguments of an `echo`. */
export function findEchoedCheck(command: SimpleCommand, scope: Scope): Report | undefined {
  const { source, nameStart, end } = command;
  const hasLineBreak = source.find('\n', nameStart, end) < end;
  const first = nameStart + 'echo '.length;
  if (!hasLineBreak && !/^(?:test[_ ]|\[|grep )/.test(source.text.slice(first, first + 5))) return;
  const words = wordsOf(command);
  return findLeftoverEcho(command, words, scope) ?? findStrayBackslash(command, words, scope);
}

/** A check that a backslash has made arguments of a `cat` or the like. */
export function findSwallowedCheck(command: SimpleCommand, scope: Scope): Report | undefined {
  if (!INERT_COMMANDS.includes(command.name)) return;
  return findStrayBackslash(command, wordsOf(command), scope);
}

function findLeftoverEcho(
  command: SimpleCommand,
  words: readonly Word[],
  scope: Scope,
): Report | undefined {
  if (words.length < 3 || !(isCheck(words[1]) || isPlainCheck(words.slice(1)))) return;
  if (!onlyLogs(command, scope)) return;
  // `echo test a = b && test a = b` logs a check that it then makes.
  const check = command.source.text.slice(words[1].start, command.end);
  const body = textOf(scope.unit.list.source);
  if (body.indexOf(check) !== body.lastIndexOf(check)) return;
  const message = `'echo' only prints this '${textOf(words[1])}', which is never run; remove the 'echo'`;
  return reportAt(command, message);
}

function findStrayBackslash(
  command: SimpleCommand,
  words: readonly Word[],
  scope: Scope,
): Report | undefined {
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
    if (PLAIN_CHECKS.includes(text) || scope.unit.file.settings.commands.has(text)) {
      return isLog || isFinished;
    }
    // A message, and then `$PROGRAM arguments`.
    return isLog && /^\$\{?[A-Z][A-Z_]*\}?$/.test(text) && /['"]$/.test(textOf(previous));
  };
  for (let index = 2; index < words.length - 1; index++) {
    if (!startsCommand(words[index - 1], words[index], words[index + 1])) continue;
    const message = `after the backslash, '${textOf(words[index])}' is only an argument of '${command.name}' and is never run; write '&&' or '|' for the backslash`;
    return reportAt(command, message);
  }
}

/** `echo test passed` is a message; with an operator or an option it is code. */
function isPlainCheck(words: readonly Word[]): boolean {
  const [name, ...rest] = words.map(textOf);
  if (name === 'grep') return rest.length >= 2 && /^(?:-\w|["'])/.test(rest[0]);
  const isBracketed = /^\[\[?$/.test(name) && /^\]\]?$/.test(rest.at(-1) ?? '');
  if (name !== 'test' && !isBracketed) return false;
  const operands = rest.slice(rest[0] === '!' ? 1 : 0, isBracketed ? -1 : undefined);
  if (operands.length === 2) return /^-[a-zA-Z]$/.test(operands[0]);
  return operands.length === 3 && /^(?:[!=]?=|=~|-(?:eq|ne|[lg][te]))$/.test(operands[1]);
}

function isCheck(word: Word): boolean {
  return CHECK.test(textOf(word));
}

/** Whether the command prints what nothing reads. A function's caller might. */
function onlyLogs(command: SimpleCommand, scope: Scope): boolean {
  if (command.name !== 'echo' && command.name !== 'printf') return false;
  const isInFunction = outwards(scope).some(({ role }) => role === 'function');
  return !isInFunction && !redirectsOutput(command) && !outputIsRead(scope);
}

/** `tool list \| grep x` hands the rest of the line to the tool. */
export function findEscapedPipe(command: SimpleCommand, scope: Scope): Report | undefined {
  const { name, specialWords } = command;
  if (!specialWords.some(isEscapedPipe)) return;
  const { file } = scope.unit;
  const texts = wordsOf(command).map(textOf);
  const pipe = texts.indexOf('\\|');
  if (!FILTERS.has(texts[pipe + 1]) || TAKES_PIPES.test(name)) return;
  if (texts.slice(0, pipe).some((text) => EVALUATES.test(text))) return;
  if (!nameUnderTest(command, file.settings) && isFunctionName(name, file)) return;
  const message = `the escaped '\\|' is no pipe, so '${texts[pipe + 1]}' is only an argument and is never run; remove the backslash`;
  return reportAt(command, message);
}

function isEscapedPipe({ source, start, end }: Word): boolean {
  return end - start === 2 && source.text.startsWith('\\|', start);
}
