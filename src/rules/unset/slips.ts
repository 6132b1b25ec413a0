// The variable that was meant, where a name is a slip of the pen.
import { RUN } from '../../harness/run';
import { sourceClosure } from '../../model/names/libraries';
import { runningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { variablesOfLibrary } from '../../model/unknown/variables';
import { firstIndex } from '../../support/binary-search';
import { nearest } from '../../support/spelling';

/** Names are looked for among this many sets before a read, after it, and at the script's start. */
const SETS_IN_SIGHT = 100;
/** What tells `file1` from `file2`, `repoA` from `repo`, and `DIR_1` from `DIR`. */
const SIBLING_MARK = /_?\d+$|(?<=[a-z])[A-Z]$|_[a-zA-Z]$/;

/** The closest name within some edits that the script, or else a library, sets. */
export function nearestName(name: string, edits: number, read: Step): string | undefined {
  const own = [...(read.harness.hasRun ? RUN.resultVariables : []), ...namesInSight(read)];
  const libraries = edits > 0 ? sourceClosure(read.file).files.slice(1) : [];
  const inLibraries = (): string[] =>
    libraries.flatMap((each) => nearestInLibrary(name, each) ?? []);
  return nearest(name, own, edits) ?? nearest(name, inLibraries(), edits);
}

const nearestInLibrary = perFileAnd((name: string, library: ScriptFile): string | undefined =>
  nearest(name, variablesOfLibrary(library), 2),
);

/** Short names are all near each other, and so are those of a numbered series. */
export function isSlipOf(name: string, meant: string): boolean {
  const length = Math.max(name.length, meant.length);
  if (isSwapOf(name, meant)) return length > 2;
  if (name.replace(SIBLING_MARK, '') === meant.replace(SIBLING_MARK, '')) return false;
  const shortest = name.length === meant.length ? 5 : 4;
  return length >= shortest && nearest(name, [meant], length < 8 ? 1 : 2) !== undefined;
}

/** A slip that nothing unseen is likely to have set: of what the same test has just set, or a swap. */
export function certainSlipOf(name: string, read: Step): string | undefined {
  const isOneSlip = (meant: string): boolean =>
    !!nearest(name, [meant], 1) &&
    isSlipOf(name, meant) &&
    name !== `${meant}s` &&
    meant !== `${name}s`;
  return (name.length < 4 ? [] : setsInSight(read)).find(
    ({ name: meant, step }) =>
      step.index < read.index &&
      (step.test === read.test ? isOneSlip(meant) : isSwapOf(name, meant)),
  )?.name;
}

function isSwapOf(name: string, other: string): boolean {
  let at = 0;
  while (at < name.length && name[at] === other[at]) at++;
  const swapped = name.slice(0, at) + name.charAt(at + 1) + name.charAt(at) + name.slice(at + 2);
  return at < name.length && swapped === other && !/\d/.test(name.slice(at, at + 2));
}

function namesInSight(read: Step): string[] {
  return setsInSight(read).map(({ name }) => name);
}

/** Those before the read come first, from the latest back. */
function setsInSight({ index, file }: Step): { name: string; step: Step }[] {
  const sets = setsInOrder(file);
  const at = firstIndex(sets, ({ step }) => step.index >= index);
  const from = Math.max(0, at - SETS_IN_SIGHT);
  const first = sets.slice(0, Math.min(from, SETS_IN_SIGHT));
  return [...sets.slice(from, at).reverse(), ...first, ...sets.slice(at, at + SETS_IN_SIGHT)];
}

const setsInOrder = perFile((file: ScriptFile) =>
  [...runningOrder(file).sets]
    .flatMap(([name, steps]) => steps.map((step) => ({ name, step })))
    .sort((one, other) => one.step.index - other.step.index),
);
