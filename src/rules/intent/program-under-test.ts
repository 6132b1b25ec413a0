// Which commands are the program that a suite tests.
import { isStandardCommand } from '../../harness/command-table';
import { invokedNames } from '../../model/commands/invoked-names';
import { findFunction } from '../../model/names/functions';
import { sourceClosure } from '../../model/names/libraries';
import { bodyCommands } from '../../model/names/test-code';
import { perFile, type ScriptFile } from '../../model/script-file';
import { nameUnderTest } from '../../model/status/status-bearers';
import type { SimpleCommand } from '../../parser/tree';

/** The name by which a command's status matters. Without the setting, any of the project's own programs does. */
export function programUnderTest(command: SimpleCommand, file: ScriptFile): string | undefined {
  const { settings } = file;
  const named = nameUnderTest(command, settings);
  if (named !== undefined || !settings.guessesCommands) {
    return named;
  }
  return invokedNames(command, settings.harness).find((name) => isOwnProgram(name, file));
}

/** No standard tool and no function. A name with a `_` may well be one of a library that is not found. */
function isOwnProgram(name: string, file: ScriptFile): boolean {
  if (name === '' || isStandardCommand(name) || file.settings.harness.wrappers.has(name)) {
    return false;
  }
  if (findFunction(name, file) || definedInTests(file).has(name)) return false;
  return (
    !/^\w*_\w*$/.test(name) || (file.script.sourcings.length > 0 && sourceClosure(file).isComplete)
  );
}

const definedInTests = perFile(
  (file: ScriptFile) =>
    new Set(
      bodyCommands(file).flatMap((each) => (each.type === 'function' ? each.functionName : [])),
    ),
);
