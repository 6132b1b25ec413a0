import { textOf } from '../../lexer/source';
import type { SimpleCommand } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { reportAt, type Report, type Scope } from '../rule';
import { isFunctionName } from './libraries';
import { redirectsOutput } from './redirects';
import { outputIsRead, outwards } from './surroundings';
import { nameUnderTest } from './under-test';

/** Names that are checks wherever they stand, and never mere text or a file. */
const CHECK = /^test_(?:cmp\w*|must_\w+|grep|i18n(?:grep|cmp)|line_count|path_\w+|expect_code)$/;
const PLAIN_CHECKS = ['test', '[', 'grep', 'diff', 'cmp'];
const FILTERS = new Set([
  'grep',
  'egrep',
  'fgrep',
  'test_grep',
  'sed',
  'awk',
  'sort',
  'uniq',
  'wc',
  'head',
  'tail',
  'cut',
  'tr',
  'tee',
  'cat',
  'jq',
]);
/** Arguments that hand what follows them to another shell. */
const EVALUATES = /^(?:foreach|exec|run|ssh|sh|bash|eval|-c|-x|--exec|alias\..*)$/;

/** Commands that never run their arguments. */
export const INERT_COMMANDS = [
  'echo',
  'printf',
  'cat',
  'touch',
  'mkdir',
  'rm',
  'cp',
  'mv',
  'cd',
  'test_cmp',
];

/** A check that has become arguments of an `echo` or the like. */
export function findSwallowedCheck(command: SimpleCommand, scope: Scope): Report | undefined {
  const { source, name, nameStart, end } = command;
  const isEcho = name === 'echo';
  const hasLineBreak = source.find('\n', nameStart, end) < end;
  if (!hasLineBreak && !(isEcho && source.text.startsWith('test_', nameStart + 'echo '.length)))
    return;
  const words = wordsOf(command);
  const isMereLog =
    (isEcho || name === 'printf') &&
    !outputIsRead(scope) &&
    !outwards(scope).some(({ role }) => role === 'function');
  if (
    isEcho &&
    isMereLog &&
    words.length > 2 &&
    CHECK.test(textOf(words[1])) &&
    !redirectsOutput(command)
  ) {
    return reportAt(
      command,
      `'echo' only prints this '${textOf(words[1])}', which is never run; remove the 'echo'`,
    );
  }
  for (let index = 2; index < words.length - 1; index++) {
    const word = words[index];
    if (!/\\\n[ \t]*$/.test(source.text.slice(words[index - 1].end, word.start))) continue;
    // Output that is redirected before the line break marks the end of the command as it was meant.
    const isFinished =
      redirectsOutput(command) && command.redirects.every(({ start }) => start < word.start);
    const isPrinted = isMereLog && !redirectsOutput(command);
    const text = textOf(word);
    const isCommand = PLAIN_CHECKS.includes(text) || scope.unit.file.settings.commands.has(text);
    const isProgram = /^\$\{?[A-Z][A-Z_]*\}?$/.test(text) && /['"]$/.test(textOf(words[index - 1]));
    const standsAlone =
      !CHECK.test(textOf(words[index - 1])) && !CHECK.test(textOf(words[index + 1]));
    const isSwallowed = CHECK.test(text)
      ? standsAlone && (isFinished || !outputIsRead(scope))
      : (isCommand && (isPrinted || isFinished)) || (isProgram && isPrinted);
    if (isSwallowed) {
      return reportAt(
        command,
        `after the backslash, '${text}' is only an argument of '${name}' and is never run; write '&&' or '|' for the backslash`,
      );
    }
  }
}

/** `tool list \| grep x` hands the rest of the line to the tool. */
export function findEscapedPipe(command: SimpleCommand, scope: Scope): Report | undefined {
  const { specialWords } = command;
  let hasEscapedPipe = false;
  for (let index = 0; index < specialWords.length; index++) {
    const { start, end, source } = specialWords[index];
    hasEscapedPipe ||= end - start === 2 && source.text.startsWith('\\|', start);
  }
  if (!hasEscapedPipe) return;
  const texts = wordsOf(command).map(textOf);
  const pipe = texts.indexOf('\\|');
  if (!FILTERS.has(texts[pipe + 1]) || texts.slice(0, pipe).some((text) => EVALUATES.test(text)))
    return;
  if (
    /eval|^(?:echo|printf|expr|test_when_finished|test_atexit|test_debug|test_write_lines)$/.test(
      command.name,
    )
  )
    return;
  if (
    !nameUnderTest(command, scope.unit.file.settings) &&
    isFunctionName(command.name, scope.unit.file)
  )
    return;
  return reportAt(
    command,
    `the escaped '\\|' is no pipe, so '${texts[pipe + 1]}' is only an argument and is never run; remove the backslash`,
  );
}
