// Files that cannot be seen. They matter only to what runs after them, in the same shell.
import { isStandardCommand } from '../../harness/command-table';
import type { Command } from '../../parser/tree';
import { addTo } from '../../support/multimap';
import { isHarnessCommand, programOf, runsCommand } from '../effects/program';
import { findFunction } from '../names/functions';
import { isIncluded, sourceClosure, type Gap } from '../names/libraries';
import { inOrder, StepsAfter } from '../order/ranges';
import { runningOrder, stepsByName, stepsNamed } from '../order/running-order';
import type { Step } from '../order/step';
import { followOutput } from '../redirects';
import { perFile, type ScriptFile } from '../script-file';
import { summaryOf } from '../summary';
import { unfollowedCalls, waysTo } from '../summary/calls';

/** The steps for which such a file may have defined functions, or set variables. */
export const afterUnseenFiles = perFile((file: ScriptFile): StepsAfter => {
  if (isIncluded(file)) return new StepsAfter([null]);
  const { gaps, followedInBodies } = sourceClosure(file);
  // The others source a file that a test has made, or stand in an `eval`.
  const known = new Set<Command>([...file.script.sourcings, ...followedInBodies]);
  const others = sourcings(file).filter(({ command }) => !known.has(command));
  return new StepsAfter([...others, ...gaps.flatMap((gap) => stepsLoading(gap, file))]);
});

/** The libraries that are not found, and that the script may come to load. */
export const missingLibraries = perFile((file: ScriptFile): readonly Gap[] =>
  sourceClosure(file).gaps.filter((gap) => stepsLoading(gap, file).length > 0),
);

/** Null stands for a load that may happen before any step. */
function stepsLoading({ file, command, via }: Gap, script: ScriptFile): (Step | null)[] {
  const { start } = command;
  const around = file.script.functions.find((each) => each.start <= start && start < each.end);
  const ways = around && waysTo([summaryOf(around, file)], script);
  const calls = ways ? [...ways.calls, ...ways.callbacks.map(() => null)] : [];
  if (around && file !== script) return calls;
  const steps = [...calls, ...((via && sourcingsByCommand(script).get(via)) ?? [])];
  return steps.length > 0 ? steps : [null];
}

const sourcings = stepsNamed((name, { settings }) => settings.harness.loaders.has(name));

const sourcingsByCommand = perFile((file: ScriptFile): ReadonlyMap<Command, readonly Step[]> => {
  const steps = new Map<Command, Step[]>();
  for (const step of sourcings(file)) addTo(steps, step.command, step);
  return steps;
});

/** The steps that may call a function which only an unseen file defines. */
export const unseenCalls = perFile((file: ScriptFile): readonly Step[] => {
  const after = afterUnseenFiles(file);
  const names = after.ranges.length > 0 ? [...stepsByName(file).keys()] : [];
  const unseen = names.filter((name) => mayBeUnseenFunction(name, file));
  const calls = unseen.flatMap((name) => unfollowedCalls(name, file));
  return inOrder(calls.filter((step) => after.contains(step)));
});

export function mayBeUnseenFunction(name: string, file: ScriptFile): boolean {
  const { commands, harness } = file.settings;
  const isProgram = name.includes('/') || commands.has(name) || isStandardCommand(name);
  const isStock =
    harness.libraries.stockFunction.test(name) || isHarnessCommand(name, file.settings);
  if (name === '' || isProgram || isStock) return false;
  return !findFunction(name, file) && !programsUnderTest(file).has(name);
}

/** The commands that a script treats as things to test, and so not as helpers that check. */
export const programsUnderTest = perFile((file: ScriptFile): ReadonlySet<string> => {
  const { statusChecks, run } = file.settings.harness;
  const tested = new Set<string>();
  /** How much more often each is tested than called plainly: a helper is put under `run` only by mistake. */
  const lead = new Map<string, number>();
  for (const step of runningOrder(file).steps.filter(runsCommand)) {
    const { command } = step;
    const program = programOf(step);
    const isWrapped = command.type === 'simple' && statusChecks.has(command.name);
    const isTested = isWrapped || (!run && followOutput(command, 1) === 'kept');
    if (isTested) tested.add(program);
    if (run) lead.set(program, (lead.get(program) ?? 0) + (isTested ? 1 : -1));
  }
  return new Set([...tested].filter((program) => (lead.get(program) ?? 0) >= 0));
});
