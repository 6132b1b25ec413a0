import { addTo } from '../../support/multimap';
import { perFile, type ScriptFile } from '../script-file';
import { runningOrder } from './running-order';
import type { Step } from './step';

/** By the command that does the work. A script has far fewer names than steps. */
export const stepsByCommand = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const steps = new Map<string, Step[]>();
  runningOrder(file).steps.forEach((step) => addTo(steps, step.name, step));
  return steps;
});

/** In running order. */
export function stepsNamed(isWanted: (name: string) => boolean, file: ScriptFile): Step[] {
  const byCommand = stepsByCommand(file);
  return [...byCommand.keys()]
    .filter(isWanted)
    .flatMap((name) => byCommand.get(name) ?? [])
    .sort((one, other) => one.index - other.index);
}
