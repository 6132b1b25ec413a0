// What cannot be seen.
import { SHARNESS_WORDS } from '../../../harness/sharness';
import type { FunctionDefinition } from '../../../parser/tree';
import { reachableFrom } from '../../names/functions';
import { isIncluded, sourceClosure, type Gap } from '../../names/libraries';
import { perFile, type ScriptFile } from '../../script-file';
import { functionsBehind, isKnownCommand, unfollowedCalls } from './calls';
import { runningOrder } from './running-order';
import type { Step } from './step';

/** Whether functions may be defined, or variables set, in a file that cannot be seen. */
export const hasUnseenCode = perFile((file: ScriptFile): boolean => {
  const { harness } = file.settings;
  // The closure has no part of a quoted body.
  const sourcesInBody = ({ name, region }: Step): boolean =>
    region.test?.definition === null && harness.loaders.has(name);
  return (
    isIncluded(file) ||
    missingLibraries(file).length > 0 ||
    runningOrder(file).steps.some(sourcesInBody)
  );
});

/** The libraries that are not found, and that the script may come to load. */
export const missingLibraries = perFile((file: ScriptFile): readonly Gap[] =>
  sourceClosure(file).gaps.filter((gap) => mayBeReached(gap, file)),
);

/** What a library's function sources matters only if that function may be called. */
function mayBeReached({ file, command: { start } }: Gap, script: ScriptFile): boolean {
  // Sharness itself, which a project's library may expect to be installed, is known without it.
  if (
    file !== script &&
    SHARNESS_WORDS.stockHarness.test(file.script.list.source.text.slice(start, start + 200))
  ) {
    return false;
  }
  const around = file.script.functions.find((each) => each.start <= start && start < each.end);
  return file === script || !around || calledFunctions(script).has(around);
}

const calledFunctions = perFile((file: ScriptFile): ReadonlySet<FunctionDefinition> => {
  const names = [...unfollowedCalls(file).keys(), ...file.settings.harness.hooks.setUp];
  return new Set(
    names.flatMap((name) =>
      reachableFrom(name, file, (each) => isKnownCommand(each, file.settings)),
    ),
  );
});

/** Whether a command may be a function that unseen code defines. */
export function mayBeUnseenFunction(name: string, file: ScriptFile): boolean {
  const { commands, harness } = file.settings;
  const isProgram =
    commands.has(name) ||
    name.includes('/') ||
    name === '' ||
    harness.libraries.stockFunction.test(name);
  return !isProgram && functionsBehind(name, file).length === 0 && hasUnseenCode(file);
}
