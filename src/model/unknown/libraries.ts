// Files that cannot be seen. They matter only to what runs after them, in the same shell.
import { isStandardCommand } from '../../harness/command-table';
import type { Command } from '../../parser/tree';
import { indexBy } from '../../support/multimap';
import { isHarnessCommand, programOf, runsCommand } from '../effects/program';
import { findFunction, isIncluded } from '../names/functions';
import { sourceClosure, type Gap } from '../names/libraries';
import { inOrder, StepsAfter } from '../order/ranges';
import { runningOrder, stepsByName, stepsNamed } from '../order/running-order';
import type { Step } from '../order/step';
import { keepsOutput } from '../redirects';
import { perFile, type ScriptFile } from '../script-file';
import { summaryOf } from '../summary';
import { unfollowedCalls, waysTo } from '../summary/calls';

/** The steps for which such a file may have defined functions, or set variables. */
export const afterUnseenFiles = perFile((file): StepsAfter => {
  if (isIncluded(file)) return new StepsAfter([null]);
  const { gaps, followedInBodies } = sourceClosure(file);
  // The others source a file that a test has made, or stand in an `eval`.
  const known = new Set<Command>([...file.script.sourcings, ...followedInBodies]);
  const others = sourcings(file).filter(({ command }) => !known.has(command));
  return new StepsAfter([...others, ...gaps.flatMap((gap) => stepsLoading(gap, file))]);
});

/** The libraries that are not found, and that the script may come to load. */
export function missingLibraries(file: ScriptFile): Gap[] {
  return sourceClosure(file).gaps.filter((gap) => stepsLoading(gap, file).length > 0);
}

/** Null stands for a load that may happen before any step. */
function stepsLoading({ file, command: { start }, via }: Gap, script: ScriptFile): (Step | null)[] {
  const around = file.script.functions.find((each) => each.start <= start && start < each.end);
  const ways = around && waysTo([summaryOf(around, file)], script);
  const calls = ways ? [...ways.calls, ...ways.callbacks.map(() => null)] : [];
  if (around && file !== script) return calls;
  const steps = [...calls, ...((via && stepsByCommand(script).get(via)) ?? [])];
  return steps.length > 0 ? steps : [null];
}

const sourcings = stepsNamed((name, { harness }) => harness.loaders.has(name));
const stepsByCommand = perFile((file) => indexBy(sourcings(file), ({ command }) => [command]));

/** The steps that may call a function which only an unseen file defines. */
export const unseenCalls = perFile((file): readonly Step[] => {
  const after = afterUnseenFiles(file);
  const names = after.ranges.length > 0 ? [...stepsByName(file).keys()] : [];
  const unseen = names.filter((name) => mayBeUnseenFunction(name, file));
  const calls = unseen.flatMap((name) => unfollowedCalls(name, file));
  return inOrder(calls.filter((step) => after.contains(step)));
});

export function mayBeUnseenFunction(name: string, file: ScriptFile): boolean {
  const isProgram =
    name.includes('/') || file.settings.commands.has(name) || isStandardCommand(name);
  const isStock = file.harness.libraries.stockFunction.test(name) || isHarnessCommand(name, file);
  if (name === '' || isProgram || isStock) return false;
  return !findFunction(name, file) && !programsUnderTest(file).has(name);
}

/** The commands that a script treats as things to test, and so not as helpers that check. */
export const programsUnderTest = perFile((file): ReadonlySet<string> => {
  const { statusChecks, run } = file.harness;
  const isTested = ({ command }: Step): boolean =>
    statusChecks.has(command.name) || (!run && keepsOutput(command));
  // A helper is put under `run` only by mistake, and so less often than it is called plainly.
  const isProgram = ([, calls]: [string, Step[]]): boolean =>
    run ? calls.filter(isTested).length * 2 >= calls.length : calls.some(isTested);
  const calls = indexBy(runningOrder(file).steps.filter(runsCommand), (step) => [programOf(step)]);
  return new Set([...calls].filter(isProgram).map(([program]) => program));
});
