import { BATS_WORDS } from '../../harness/bats';
import { ENVIRONMENT, TESTS } from '../../harness/commands';
import type { Span } from '../../lexer/source';
import type { Test } from '../../parser/test-calls';
import type { Word } from '../../parser/tree';
import { expandingWords, isAssignment } from '../../parser/words';
import { nearest } from '../../support/spelling';
import type { ScriptFile } from '../script-file';
import { libraryVariableNames, mayBeSetUnseen } from './hidden-sets';
import { runningOrder } from './running-order';
import { sharesShellWith, type Region, type Step } from './step';
import { declaresLocals, requiredVariableIn, variableSets } from './variables';

export interface UnsetRead {
  readonly name: string;
  /** Of the name, without its `$` and braces. */
  readonly nameSpan: Span;
  readonly expansion: Span;
  /** A step that sets the variable where the read cannot see it. */
  readonly hiddenSet: Step | null;
  /** Whether the outer shell expands it, before the body that sets it runs. */
  readonly isOuter: boolean;
  readonly nearest: string | undefined;
}

/** The first expansion, in each test, of each variable that nothing can have set by then. */
export function unsetReads(file: ScriptFile): UnsetRead[] {
  const { steps, tests } = runningOrder(file);
  const sets = variableSets(file);
  const found = new Map<Test, Map<string, UnsetRead | null>>();
  const look = (word: Word, step: Step, test: Test, outer: Region | null): void => {
    for (const expansion of word.expansions) {
      const name = requiredVariableIn(expansion, word);
      const isVisible = (set: Step): boolean =>
        sharesShellWith(set, step) && !(outer && comesTooLate(set, outer));
      if (name === null || sets.get(name)?.some(isVisible)) continue;
      const reads = found.get(test) ?? new Map<string, UnsetRead | null>();
      found.set(test, reads);
      if (reads.has(name)) continue;
      const { source } = word;
      const start = source.text.indexOf(name, expansion.start);
      const spans = {
        expansion: { source, start: expansion.start, end: expansion.end },
        nameSpan: { source, start, end: start + name.length },
      };
      const verdict = judge(name, step, file);
      reads.set(
        name,
        verdict && {
          name,
          ...spans,
          ...verdict,
          isOuter: !!verdict.hiddenSet && !!outer?.contains(verdict.hiddenSet),
        },
      );
    }
  };
  for (const region of tests) {
    const { test, start, end } = region;
    if (!test || start === end) continue;
    if (test.bodyWord) look(test.bodyWord, steps[start], test, region);
    for (let index = start; index < end; index++) {
      const step = steps[index];
      if (step.region.caller) continue;
      for (const word of expandingWords(step.command)) look(word, step, test, null);
    }
  }
  return [...found.values()].flatMap((reads) =>
    [...reads.values()].filter((read) => read !== null),
  );
}

/** A double-quoted body is expanded before any of it runs. A loop around it may come back, though. */
function comesTooLate(set: Step, test: Region): boolean {
  return test.contains(set) && !test.closest('loop', 'call');
}

function judge(
  name: string,
  step: Step,
  file: ScriptFile,
): Pick<UnsetRead, 'hiddenSet' | 'nearest'> | null {
  if (
    ENVIRONMENT.test(name) ||
    file.settings.harness.variables.test(name) ||
    asksWhetherSet(step)
  ) {
    return null;
  }
  const hiddenSets = variableSets(file).get(name) ?? [];
  if (mayBeSetUnseen(name, step, hiddenSets, file)) return null;
  const isLowerCase = !/^_*[A-Z][A-Z\d_]*$/.test(name);
  const hiddenSet =
    hiddenSets.findLast(({ index }) => index < step.index) ?? hiddenSets.at(0) ?? null;
  // A name such as `FROB_HOME` may come from the environment, and one test override it.
  const isOwn = ({ command }: Step): boolean =>
    declaresLocals(command) || (isAssignment(command) && !name.includes('_'));
  if (hiddenSet) {
    return isLowerCase || hiddenSets.every(isOwn) ? { hiddenSet, nearest: undefined } : null;
  }
  // Short names are all within two edits of each other.
  const reach = isLowerCase ? Math.ceil(name.length / 3) : Math.min(2, Math.floor(name.length / 4));
  const own = [
    ...(file.settings.harness.name === 'bats' ? BATS_WORDS.resultVariables : []),
    ...variableSets(file).keys(),
  ];
  const nearestName =
    nearest(name, own, reach) ?? nearest(name, libraryVariableNames(file), Math.min(reach, 2));
  return isLowerCase || nearestName ? { hiddenSet, nearest: nearestName } : null;
}

/** `if test -n "$verbose"` allows for a variable that only some runs have. */
function asksWhetherSet({ region, command, name }: Step): boolean {
  if (!region.closest('condition')) return false;
  return command.type === 'expression' || TESTS.includes(name);
}
