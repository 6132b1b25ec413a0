// The variable that was meant, where a name is a slip of the pen.
import { RUN } from '../../harness/run';
import { firstIndex } from '../../support/binary-search';
import { nearest } from '../../support/spelling';
import { sourceClosure } from '../names/libraries';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import type { Step } from '../order/step';
import { variablesOfLibrary } from './indirect-sets';
import { variableSets } from './sets-and-reads';

/** Names are looked for among this many sets before a read, after it, and at the script's start. */
const SETS_IN_SIGHT = 100;
/** What tells `file1` from `file2`, `repoA` from `repo`, and `DIR_1` from `DIR`. */
const SIBLING_MARK = /_?\d+$|(?<=[a-z])[A-Z]$|_[a-zA-Z]$/;

/** The closest name within `reach` edits that the script or a library sets. */
export function nearestName(
  name: string,
  reach: number,
  read: Step,
  file: ScriptFile,
): string | undefined {
  const inLibraries = (): string[] =>
    sourceClosure(file)
      .files.slice(1)
      .flatMap((library) => nearestInLibrary(name, library) ?? []);
  return nearest(name, namesInSight(read, file), reach) ?? nearest(name, inLibraries(), reach);
}

/** Short names are all near each other, and so are those of a numbered series. */
export function isSlipOf(name: string, meant: string): boolean {
  const length = Math.max(name.length, meant.length);
  if (isSwapOf(name, meant)) return length > 2;
  if (name.replace(SIBLING_MARK, '') === meant.replace(SIBLING_MARK, '')) return false;
  const shortest = name.length === meant.length ? 5 : 4;
  return length >= shortest && nearest(name, [meant], length < 8 ? 1 : 2) !== undefined;
}

/** A slip that nothing unseen is likely to have set: of what the same test has just set, or a swap. */
export function plainSlipOf(name: string, read: Step, file: ScriptFile): string | undefined {
  if (name.length < 4) return;
  const isOneSlip = (meant: string): boolean =>
    nearest(name, [meant], 1) !== undefined &&
    isSlipOf(name, meant) &&
    name !== `${meant}s` &&
    meant !== `${name}s`;
  return setsInSight(read, file).find(
    ({ name: meant, step }) =>
      step.index < read.index &&
      (step.region.test === read.region.test ? isOneSlip(meant) : isSwapOf(name, meant)),
  )?.name;
}

function isSwapOf(name: string, other: string): boolean {
  if (name.length !== other.length) return false;
  let at = 0;
  while (at < name.length && name[at] === other[at]) at++;
  const swapped = name.slice(0, at) + name.charAt(at + 1) + name.charAt(at) + name.slice(at + 2);
  return at < name.length && swapped === other && !/\d/.test(name.slice(at, at + 2));
}

function namesInSight(read: Step, file: ScriptFile): string[] {
  const names = setsInSight(read, file).map(({ name }) => name);
  return file.settings.harness.hasRun ? [...RUN.resultVariables, ...names] : names;
}

/** Those before the read come first, from the latest back. */
function setsInSight(read: Step, file: ScriptFile): { name: string; step: Step }[] {
  const sets = setsInOrder(file);
  const at = firstIndex(sets, ({ step }) => step.index >= read.index);
  const from = Math.max(0, at - SETS_IN_SIGHT);
  return sets
    .slice(from, at)
    .reverse()
    .concat(sets.slice(0, Math.min(from, SETS_IN_SIGHT)), sets.slice(at, at + SETS_IN_SIGHT));
}

const setsInOrder = perFile((file: ScriptFile) =>
  [...variableSets(file)]
    .flatMap(([name, steps]) => steps.map((step) => ({ name, step })))
    .sort((one, other) => one.step.index - other.step.index),
);

/** Many scripts ask one library about the same name. */
const nearestInLibrary = perFileAnd((name: string, library: ScriptFile): string | undefined =>
  nearest(name, variablesOfLibrary(library), 2),
);
