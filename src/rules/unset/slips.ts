// The variable that was meant, where a name is a slip of the pen.
import { sourceClosure } from '../../model/names/libraries';
import { runningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { variablesOfLibrary } from '../../model/unknown/variables';
import { readersOf } from '../../model/variables/reads';
import { firstIndex } from '../../support/binary-search';
import { nearest } from '../../support/spelling';

/** Names are looked for among this many sets before a read, after it, and at the script's start. */
const SETS_IN_SIGHT = 100;
/** What tells `file1` from `file2`, `repoA` from `repo`, and `DIR_1` from `DIR`. */
const SIBLING_MARK = /_?\d+$|(?<=[a-z])[A-Z]$|_[a-zA-Z]$/;

type NamedSet = { readonly name: string; readonly step: Step };

/** The closest name within some edits that the script, or else a library, sets. */
export function nearestName(name: string, edits: number, read: Step): string | undefined {
  if (edits === 0) return;
  const own = (read.harness.run?.resultVariables ?? []).concat(
    setsInSight(read).map((set) => set.name),
  );
  const libraries = sourceClosure(read.file).files.slice(1);
  const nearestIn = (each: ScriptFile): string | [] => nearestInLibrary(name, each) ?? [];
  return nearest(name, own, edits) ?? nearest(name, libraries.flatMap(nearestIn), edits);
}

const nearestInLibrary = perFileAnd((name: string, library): string | undefined =>
  nearest(name, variablesOfLibrary(library), 2),
);

/** The name that is one slip away; for `$POOl` also one that the script only reads. */
export function slipOf(name: string, read: Step): string | undefined {
  const near = nearestName(name, 1, read);
  const capitals = name.toUpperCase();
  const isMiscased =
    /[A-Z]{2}/.test(name) && name !== capitals && readersOf(capitals, read.file).length > 0;
  return near && isSlipOf(name, near) ? near : isMiscased ? capitals : undefined;
}

/** Short names are all near each other, and so are those of a series. */
export function isSlipOf(name: string, meant: string): boolean {
  const length = Math.max(name.length, meant.length);
  if (isSwapOf(name, meant)) return length > 2;
  const isLongEnough = length >= (name.length === meant.length ? 5 : 4);
  return isLongEnough && !areSiblings(name, meant) && !!nearest(name, [meant], length < 8 ? 1 : 2);
}

/** As `file1` and `file2`, or `ROOT_UID` and `ROOT_GID`. */
function areSiblings(one: string, other: string): boolean {
  const [ones, others] = [one, other].map((name) => name.split('_'));
  const isAlike = (part: string, at: number): boolean =>
    part === others[at] || (part.length <= 3 && part.length === others[at].length);
  const differInShortPart = ones.length === others.length && ones.every(isAlike);
  return differInShortPart || one.replace(SIBLING_MARK, '') === other.replace(SIBLING_MARK, '');
}

/** A slip that nothing unseen is likely to have set: a swap, or one of what the same test has just set. */
export function certainSlipOf(name: string, read: Step, needsSwap: boolean): string | undefined {
  const isOneSlip = (meant: string): boolean =>
    name !== `${meant}s` &&
    meant !== `${name}s` &&
    !!nearest(name, [meant], 1) &&
    isSlipOf(name, meant);
  const isMeant = ({ name: meant, step }: NamedSet): boolean =>
    step.test === read.test && !needsSwap ? isOneSlip(meant) : isSwapOf(name, meant);
  const sets = name.length < 4 ? [] : setsInSight(read);
  return sets.find((set) => set.step.index < read.index && isMeant(set))?.name;
}

function isSwapOf(name: string, other: string): boolean {
  let at = 0;
  while (at < name.length && name[at] === other[at]) at++;
  const swapped = name.slice(0, at) + name.charAt(at + 1) + name.charAt(at) + name.slice(at + 2);
  return at < name.length && swapped === other && !/\d/.test(name.slice(at, at + 2));
}

/** Those before the read come first, from the latest back. */
function setsInSight({ index, file }: Step): NamedSet[] {
  const sets = setsInOrder(file);
  const at = firstIndex(sets, ({ step }) => step.index >= index);
  const from = Math.max(0, at - SETS_IN_SIGHT);
  const first = sets.slice(0, Math.min(from, SETS_IN_SIGHT));
  return [...sets.slice(from, at).reverse(), ...first, ...sets.slice(at, at + SETS_IN_SIGHT)];
}

const setsInOrder = perFile((file) =>
  [...runningOrder(file).sets]
    .flatMap(([name, steps]) => steps.map((step) => ({ name, step })))
    .sort((one, other) => one.step.index - other.step.index),
);
