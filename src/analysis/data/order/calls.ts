// The calls that the running order does not follow: into libraries, and back from them.
import { PLAIN_TOOLS } from '../../../harness/commands';
import type { FunctionDefinition } from '../../../parser/tree';
import { addTo } from '../../../support/multimap';
import { offsetsOfWord } from '../../../support/whole-words';
import { reachableFrom } from '../../names/functions';
import { perFile, perFileAnd, type ScriptFile, type Settings } from '../../script-file';
import { runningOrder } from './running-order';
import type { Step } from './step';

/** Whether a command is one whose effects the harness's tables tell in full. */
export function isKnownCommand(name: string, { harness, testFunctions }: Settings): boolean {
  return (
    PLAIN_TOOLS.has(name) ||
    harness.fileChecks.has(name) ||
    harness.generators.has(name) ||
    harness.questions.includes(name) ||
    harness.housekeeping.has(name) ||
    harness.wrappers.has(name) ||
    harness.loaders.has(name) ||
    testFunctions.has(name) ||
    name === harness.done
  );
}

/** The steps that may call a function which was not followed, by its name. */
export const unfollowedCalls = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const { steps, followedCalls } = runningOrder(file);
  const calls = new Map<string, Step[]>();
  for (const step of steps) {
    const { command, name } = step;
    if (command.type === 'simple' && command.nameStart >= 0 && !followedCalls.has(step)) {
      addTo(calls, name, step);
    }
  }
  for (const name of calls.keys()) if (isKnownCommand(name, file.settings)) calls.delete(name);
  return calls;
});

/** The functions that a call of `name` may run, as far as they can be seen. */
export const functionsBehind = perFileAnd(
  (name: string, file: ScriptFile): readonly FunctionDefinition[] => {
    const { settings } = file;
    const found = reachableFrom(name, file, (each) => isKnownCommand(each, settings));
    // One that a quoted body defines is not among the script's.
    for (const each of runningOrder(file).partlyFollowed) {
      if (each.name === name && !found.includes(each)) found.push(each);
    }
    return found;
  },
);

/** Whether a step is in a function that also runs where the running order does not show it. */
export function runsElsewhereToo({ region }: Step, file: ScriptFile): boolean {
  const { partlyFollowed } = runningOrder(file);
  const isUnseen = (name: string): boolean => namesRunUnseen(file).has(name);
  return (
    partlyFollowed.size > 0 &&
    region
      .outwards()
      .some(({ kind, caller }) => kind === 'call' && !!caller && isUnseen(caller.name))
  );
}

const namesRunUnseen = perFile((file: ScriptFile): ReadonlySet<string> => {
  const roots = [...runningOrder(file).partlyFollowed].map(({ name }) => name);
  return new Set([
    ...roots,
    ...roots.flatMap((root) => functionsBehind(root, file)).map(({ name }) => name),
  ]);
});

/** Whether a function of the script's own may also run at times that the running order does not show. */
export const mayBeCallback = perFileAnd(
  (definition: FunctionDefinition, file: ScriptFile): boolean => {
    const { name } = definition;
    const calls = runningOrder(file).steps.filter((step) => step.name === name);
    const sites = new Set(calls.map(({ command }) => command)).size;
    const { text } = file.lines;
    const { beforeFile, beforeEach, afterEach } = file.settings.harness.hooks;
    const isHook = [beforeFile, beforeEach, afterEach].includes(name);
    if (isHook || definition.title) return false;
    return sites === 0 || offsetsOfWord(text, name).length > sites + 1;
  },
);

/** Whether the step, in the body itself, runs something whose output could have been meant. */
export function isCommandUnderTest(
  { name, command, region, link }: Step,
  file: ScriptFile,
): boolean {
  const { harness } = file.settings;
  if (
    command.type !== 'simple' ||
    command.nameStart < 0 ||
    region.caller ||
    link.commands.length > 1
  ) {
    return false;
  }
  return !isKnownCommand(name, file.settings) && !harness.checkName.test(name);
}
