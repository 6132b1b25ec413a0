// What looks like the call of a test function, and is none.
import { SHARNESS, SHARNESS_WORDS } from '../../harness/sharness';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { findFunction } from '../../model/names/functions';
import { closureBefore, sourceClosure } from '../../model/names/libraries';
import { perFile, type ScriptFile } from '../../model/script-file';
import { functionsByName } from '../../model/summary';
import { hasLiteralSpace } from '../../parser/test-calls';
import type { Command } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { nearest } from '../../support/spelling';

/** Names this long are not two edits from a test function's by chance, as `test_file` is. */
const DISTINCTIVE_LENGTH = 12;

/** Whether the arguments are `[prerequisite] 'a title' 'body'`, after those that the command takes for itself. */
export function looksLikeTest(command: Command, ownOperands = 0): boolean {
  const operands = command.specialWords.length < 2 ? [] : argumentsOf(command).slice(ownOperands);
  if (operands.length === 3 && /^[A-Z!][A-Z\d_,!]*$/.test(textOf(operands[0]))) operands.shift();
  const isPair = operands.length === 2 && operands.every(({ flags }) => flags & WordFlag.Quoted);
  return isPair && (hasLiteralSpace(operands[0]) || /^['"]\n/.test(textOf(operands[1])));
}

/** Whether the arguments of a test function are a command, as in `test_expect_failure grep panic log`. */
export function looksLikeNegation(command: Command): boolean {
  const operands = argumentsOf(command);
  if (operands.length === 1) return command.name === SHARNESS.expectsFailure;
  const isPlainTitle = operands.length === 2 && /^['"]\n/.test(textOf(operands[1]));
  return operands.length > 1 && !isPlainTitle && /^[a-z./][\w./-]*$/.test(textOf(operands[0]));
}

/** The test function that an undefined name is a misspelling of. */
export function intendedTestFunction(command: Command, file: ScriptFile): string | undefined {
  const { name } = command;
  const isDistinctive = name.length >= DISTINCTIVE_LENGTH;
  if (!isDistinctive && !looksLikeTest(command)) return;
  const known = nearestByName(file.settings.testFunctions);
  if (!known.has(name)) known.set(name, nearest(name, file.settings.testFunctions, 2));
  const intended = known.get(name);
  if (!intended || findFunction(name, file)) return;
  // A library that cannot be found might define it.
  return isDistinctive || sourceClosure(file).isComplete ? intended : nearest(name, [intended], 1);
}

/** Scripts call the same helper many times over. */
const nearestByName = memoize(() => new Map<string, string | undefined>());

/** The command that sources the harness, if a command that needs it has come too early. */
export function laterHarness({ name, start }: Command, file: ScriptFile): Command | undefined {
  const harness = sourcingOfHarness(file);
  if (!harness || harness.start < start) return;
  const { files, isComplete } = closureBefore(file, start);
  return isComplete && !files.some((each) => functionsByName(each).has(name)) ? harness : undefined;
}

const sourcingOfHarness = perFile(
  ({ script }) =>
    script.sourcings.find((each) => SHARNESS_WORDS.harnessFile.test(textOf(each))) ?? null,
);
