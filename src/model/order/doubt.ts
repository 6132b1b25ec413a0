// What cannot be seen, and how far that reaches: only what runs after it, in its own shell.
import type { Command, FunctionDefinition } from '../../parser/tree';
import { addTo } from '../../support/multimap';
import { followOutput } from '../redirects';
import { findFunction } from '../names/functions';
import { isIncluded, sourceClosure, type Gap } from '../names/libraries';
import { perFile, type ScriptFile } from '../script-file';
import { functionCalls, isKnownCommand, programOf, setUpFunctions, unfollowedCalls } from './calls';
import { stepsNamed } from './named-steps';
import { runningOrder } from './running-order';
import type { Step } from './step';
import { Reach } from './stretches';

/** The steps for which a file that cannot be seen may have defined functions, or set variables. */
export const reachOfUnseenFiles = perFile((file: ScriptFile): Reach => {
  if (isIncluded(file)) return new Reach([null]);
  const { gaps, followedInBodies } = sourceClosure(file);
  // The others source a file that a test has made, or stand in an `eval`.
  const known = new Set([...file.script.sourcings, ...followedInBodies]);
  const others = sourcingSteps(file).filter(({ command }) => !known.has(command));
  return new Reach([...others, ...gaps.flatMap((gap) => waysTo(gap, file))]);
});

/** The libraries that are not found, and that the script may come to load. */
export const missingLibraries = perFile((file: ScriptFile): readonly Gap[] =>
  sourceClosure(file).gaps.filter((gap) => waysTo(gap, file).length > 0),
);

/** The steps that may load a missing library; null where that may happen before any of them. */
function waysTo({ file, command, via }: Gap, script: ScriptFile): (Step | null)[] {
  const { start } = command;
  const around = file.script.functions.find((each) => each.start <= start && start < each.end);
  const calls = around ? callsThatMayRun(around, script) : [];
  if (around && file !== script) return calls;
  const ways = [...calls, ...((via && stepsOfSourcing(script).get(via)) ?? [])];
  // The harness, or a library, may well call a function that the script only defines.
  return ways.length > 0 ? ways : [null];
}

/** Apart from those that the running order follows. */
export function callsThatMayRun(definition: FunctionDefinition, file: ScriptFile): (Step | null)[] {
  if (setUpFunctions(file).includes(definition)) return [null];
  return functionCalls(file).flatMap(({ steps, functions }) =>
    functions.includes(definition) ? steps : [],
  );
}

const sourcingSteps = perFile((file: ScriptFile): Step[] =>
  stepsNamed((name) => file.settings.harness.loaders.has(name), file),
);

const stepsOfSourcing = perFile((file: ScriptFile): ReadonlyMap<Command, readonly Step[]> => {
  const steps = new Map<Command, Step[]>();
  for (const step of sourcingSteps(file)) addTo(steps, step.command, step);
  return steps;
});

/** The steps that may call a function which only an unseen file defines, in running order. */
export const unseenCalls = perFile((file: ScriptFile): readonly Step[] => {
  const reach = reachOfUnseenFiles(file);
  if (reach.isEmpty) return [];
  return [...unfollowedCalls(file)]
    .filter(([name]) => mayBeUnseenFunction(name, file) && !isShownToBeProgram(name, file))
    .flatMap(([, steps]) => steps.filter((step) => reach.contains(step)))
    .sort((one, other) => one.index - other.index);
});

/** Whether an unseen file could define a command, to judge by its name. */
export function mayBeUnseenFunction(name: string, file: ScriptFile): boolean {
  const { commands, harness } = file.settings;
  const isKnown =
    name === '' ||
    name.includes('/') ||
    commands.has(name) ||
    harness.libraries.stockFunction.test(name) ||
    isKnownCommand(name, file.settings);
  return !isKnown && !findFunction(name, file);
}

/** Whether the script treats a command as a thing to test, and so not as a helper that checks. */
export function isShownToBeProgram(program: string, file: ScriptFile): boolean {
  return programsUnderTest(file).has(program);
}

const programsUnderTest = perFile((file: ScriptFile): ReadonlySet<string> => {
  const { statusChecks, hasRun } = file.settings.harness;
  const tested = new Set<string>();
  const lead = new Map<string, number>();
  for (const step of runningOrder(file).steps) {
    const { command } = step;
    if (command.type !== 'simple' || command.nameStart < 0) continue;
    const program = programOf(step);
    const isTested =
      statusChecks.has(command.name) || (!hasRun && followOutput(command, 1) === 'kept');
    if (isTested) tested.add(program);
    // A wrapper around `run` may be put under `run` by mistake, but not as a rule.
    if (hasRun) lead.set(program, (lead.get(program) ?? 0) + (isTested ? 1 : -1));
  }
  return new Set([...tested].filter((program) => (lead.get(program) ?? 0) >= 0));
});

/** The commands of which some run may follow an unseen file. */
export const commandsInDoubt = perFile((file: ScriptFile): ReadonlySet<Command> => {
  const reach = reachOfUnseenFiles(file);
  const steps = reach.isEmpty ? [] : runningOrder(file).steps;
  return new Set(steps.filter((step) => reach.contains(step)).map(({ command }) => command));
});
