// Code that a script runs and the running order does not show: libraries, callbacks, and what cannot be found.
import { BATS_WORDS } from '../../harness/bats';
import { PLAIN_TOOLS } from '../../harness/commands';
import { SHARNESS_WORDS } from '../../harness/sharness';
import type { FunctionDefinition } from '../../parser/tree';
import { addTo } from '../../support/multimap';
import { offsetsOfWord } from '../../support/whole-words';
import { reachableFrom } from '../names/functions';
import { isIncluded, sourceClosure, type SourceClosure } from '../names/libraries';
import { perFile, perFileAnd, type ScriptFile, type Settings } from '../script-file';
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
    name === SHARNESS_WORDS.done
  );
}

/** Whether functions may be defined, or variables set, in a file that cannot be seen. */
export const hasUnseenCode = perFile((file: ScriptFile): boolean => {
  const { harness } = file.settings;
  // The closure has no part of a quoted body.
  const sourcesInBody = ({ name, region }: Step): boolean =>
    region.test?.definition === null && harness.loaders.has(name);
  return (
    isIncluded(file) ||
    sourceClosure(file).gaps.some((gap) => mayBeReached(gap, file)) ||
    runningOrder(file).steps.some(sourcesInBody)
  );
});

/** What a library's function sources matters only if that function may be called. */
function mayBeReached({ file, start }: SourceClosure['gaps'][number], script: ScriptFile): boolean {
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
  const names = [...unfollowedCalls(file).keys(), ...BATS_WORDS.setUpFunctions];
  return new Set(
    names.flatMap((name) =>
      reachableFrom(name, file, (each) => isKnownCommand(each, file.settings)),
    ),
  );
});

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

/** The functions that a call of `name` may run; null if that cannot be known. */
export const functionsBehind = perFileAnd(
  (name: string, file: ScriptFile): readonly FunctionDefinition[] | null => {
    const { settings } = file;
    const found = reachableFrom(name, file, (each) => isKnownCommand(each, settings));
    // One that a quoted body defines is not among the script's.
    for (const each of runningOrder(file).partlyFollowed) {
      if (each.name === name && !found.includes(each)) found.push(each);
    }
    const isProgram =
      settings.commands.has(name) ||
      name.includes('/') ||
      name === '' ||
      (settings.harness.name === 'bats' && BATS_WORDS.knownFunction.test(name));
    return found.length === 0 && !isProgram && hasUnseenCode(file) ? null : found;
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
    ...roots.flatMap((root) => functionsBehind(root, file) ?? []).map(({ name }) => name),
  ]);
});

/** Whether a function of the script's own may also run at times that the running order does not show. */
export const mayBeCallback = perFileAnd(
  (definition: FunctionDefinition, file: ScriptFile): boolean => {
    const { name } = definition;
    const calls = runningOrder(file).steps.filter((step) => step.name === name);
    const sites = new Set(calls.map(({ command }) => command)).size;
    const { text } = file.lines;
    const isHook =
      file.settings.harness.name === 'bats' &&
      [BATS_WORDS.setUp, BATS_WORDS.setUpFile, BATS_WORDS.tearDown].includes(name);
    if (isHook || definition.title) return false;
    return sites === 0 || offsetsOfWord(text, name).length > sites + 1;
  },
);
