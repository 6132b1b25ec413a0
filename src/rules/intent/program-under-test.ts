// Which commands are the program that a suite tests.
import { isStandardCommand } from '../../harness/command-table';
import { invokedNames } from '../../model/commands/invocation';
import { findFunction } from '../../model/names/functions';
import { sourceClosure } from '../../model/names/libraries';
import { bodyCommands } from '../../model/names/test-code';
import { baseName } from '../../model/order/paths';
import { perFile, type ScriptFile } from '../../model/script-file';
import type { Command } from '../../parser/tree';

/** The name by which the settings or the harness say that a command's status matters, if they do. */
export function nameUnderTest(
  command: Command,
  { harness, settings }: ScriptFile,
): string | undefined {
  const isListed = (name: string): boolean =>
    harness.statusChecks.has(name) ||
    [name, baseName(name)].some((each) => settings.commands.has(each));
  return invokedNames(command, harness).find(isListed);
}

/** The same. Without the setting, the status of any of the project's own programs matters. */
export function programUnderTest(command: Command, file: ScriptFile): string | undefined {
  const names = file.settings.guessesCommands ? invokedNames(command, file.harness) : [];
  return nameUnderTest(command, file) ?? names.find((name) => isOwnProgram(name, file));
}

/** No standard tool and no function. A name with a `_` may well be one of a library that is not found. */
function isOwnProgram(name: string, file: ScriptFile): boolean {
  if (name === '' || isStandardCommand(name) || file.harness.wrappers.has(name)) return false;
  if (findFunction(name, file) || definedInTests(file).has(name)) return false;
  const seesAll = file.script.sourcings.length > 0 && sourceClosure(file).isComplete;
  return seesAll || !/^\w*_\w*$/.test(name);
}

const definedInTests = perFile(
  (file) =>
    new Set(bodyCommands(file).map((each) => each.type === 'function' && each.functionName)),
);
