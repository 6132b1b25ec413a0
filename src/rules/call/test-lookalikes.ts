// What looks like the call of a test function, and is none.
import { SHARNESS_WORDS } from '../../harness/sharness';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { hasLiteralSpace } from '../../parser/test-calls';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { nearest } from '../../support/spelling';
import type { ScriptFile } from '../../model/script-file';
import { isFunctionName, mayDefineBefore, sourceClosure } from '../../model/names/libraries';

/** Whether the arguments are `[prerequisite] 'a title' 'body'`, after those that the command takes for itself. */
export function looksLikeTest(command: SimpleCommand, ownOperands = 0): boolean {
  if (command.specialWords.length < 2) return false;
  const operands = argumentsOf(command).slice(ownOperands);
  if (operands.length === 3 && /^[A-Z!][A-Z\d_,!]*$/.test(textOf(operands[0]))) operands.shift();
  if (operands.length !== 2 || !operands.every(({ flags }) => flags & WordFlag.Quoted)) {
    return false;
  }
  const [title, body] = operands;
  return hasLiteralSpace(title) || /^['"]\n/.test(textOf(body));
}

/** Whether the arguments of a test function are a command, as in `test_expect_failure grep panic log`. */
export function looksLikeNegation(command: SimpleCommand): boolean {
  const operands = argumentsOf(command);
  if (operands.length === 1) return command.name === SHARNESS_WORDS.expectsFailure;
  const isPlainTitle = operands.length === 2 && /^['"]\n/.test(textOf(operands[1]));
  return operands.length > 1 && !isPlainTitle && /^[a-z./][\w./-]*$/.test(textOf(operands[0]));
}

/** Names this long are not two edits from a test function's by chance, as `test_file` is. */
const DISTINCTIVE_LENGTH = 12;

/** The test function that an undefined name is a misspelling of. */
export function intendedTestFunction(command: SimpleCommand, file: ScriptFile): string | undefined {
  const { name } = command;
  const isDistinctive = name.length >= DISTINCTIVE_LENGTH;
  if (!isDistinctive && !looksLikeTest(command)) return;
  const intended = nearestTestFunction(name, file.settings.testFunctions);
  if (!intended || isFunctionName(name, file)) return;
  // A library that cannot be found might define it.
  return isDistinctive || sourceClosure(file).isComplete ? intended : nearest(name, [intended], 1);
}

function nearestTestFunction(name: string, testFunctions: ReadonlySet<string>): string | undefined {
  const known = nearestByName(testFunctions);
  if (!known.has(name)) known.set(name, nearest(name, testFunctions, 2));
  return known.get(name);
}

/** A script calls the same helper many times over. */
const nearestByName = memoize(() => new Map<string, string | undefined>());

/** Whether a word's text has a line that starts a test. */
export function holdsTestLine(word: Word, testFunctions: ReadonlySet<string>): boolean {
  const lines = textOf(word).matchAll(/\n[ \t]*([\w-]+)[ \t]/g);
  return [...lines].some(([, name]) => testFunctions.has(name));
}

/** The command that sources the harness, if a command that needs it has come too early. */
export function laterHarness(command: SimpleCommand, file: ScriptFile): SimpleCommand | undefined {
  const { sourcings } = file.script;
  if ((sourcings.at(-1)?.start ?? -1) < command.start) return;
  const harness = sourcings.find((sourcing) => SHARNESS_WORDS.harnessFile.test(textOf(sourcing)));
  if (!harness || harness.start < command.start) return;
  return mayDefineBefore(command.name, command.start, file) ? undefined : harness;
}
