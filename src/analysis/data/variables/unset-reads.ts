import { ENVIRONMENT, TESTS } from '../../../harness/commands';
import { RUN } from '../../../harness/run';
import type { Span } from '../../../lexer/source';
import { NONE } from '../../../lexer/tokens';
import type { Test } from '../../../parser/test-calls';
import type { Expansion, Word } from '../../../parser/tree';
import { isAssignment } from '../../../parser/words';
import { firstIndex } from '../../../support/binary-search';
import { nearest } from '../../../support/spelling';
import type { ScriptFile } from '../../script-file';
import { runningOrder } from '../order/running-order';
import { sharesShellWith, type Region, type Step } from '../order/step';
import {
  isSetByLibrary,
  mayBeEvaluatedBefore,
  mayBeSetUnseen,
  nearestInLibraries,
} from './indirect-sets';
import { declaresLocals, requiredVariableIn, variableSets } from './sets-and-reads';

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

interface Read {
  readonly name: string;
  readonly word: Word;
  readonly expansion: Expansion;
  readonly step: Step;
  readonly outer: Region | null;
}

type Suspicion = Pick<UnsetRead, 'hiddenSet' | 'nearest'>;

/** The first expansion, in each test, of each variable that nothing can have set by then. */
export function unsetReads(file: ScriptFile): UnsetRead[] {
  const { steps, tests } = runningOrder(file);
  const finder = new UnsetFinder(file);
  tests.forEach((region) => {
    const { test, start, end } = region;
    if (test?.bodyWord && start < end) finder.look(test.bodyWord, steps[start], region);
  });
  steps.forEach((step) => {
    const { expanding, region } = step;
    if (!region.test) return;
    for (let index = 0; index < expanding.length; index++) {
      finder.look(expanding[index], step, null);
    }
  });
  return finder.doubtful.flatMap((read) => finder.examine(read));
}

class UnsetFinder {
  readonly doubtful: Read[] = [];
  /** The names that have had their verdict in a test, or in all the functions that tests call. */
  private readonly judged = new Map<Test | null, Set<string>>();
  /** The names that need none, wherever they are read. */
  private readonly harmless = new Set<string>();
  private readonly sets: ReturnType<typeof variableSets>;

  constructor(private readonly file: ScriptFile) {
    this.sets = variableSets(file);
  }

  /** `outer` is the test whose body the word is, if it is one. */
  look(word: Word, step: Step, outer: Region | null): void {
    for (let index = 0; index < word.expansions.length; index++) {
      const expansion = word.expansions[index];
      const name = requiredVariableIn(expansion, word);
      if (name !== null && !this.isSetFor(name, step, outer)) {
        this.doubtful.push({ name, word, expansion, step, outer });
      }
    }
  }

  /** The verdict on a read that no step plainly provides for. */
  examine({ name, word: { source }, expansion, step, outer }: Read): UnsetRead | [] {
    if (this.harmless.has(name) || asksWhetherSet(step)) return [];
    const place = step.region.caller ? null : step.region.test;
    const judged = this.judged.get(place) ?? new Set();
    if (judged.has(name)) return [];
    this.judged.set(place, judged.add(name));
    const verdict = this.judge(name, step);
    if (!verdict) return [];
    const start = source.text.indexOf(name, expansion.start);
    return {
      ...verdict,
      name,
      expansion: { source, start: expansion.start, end: expansion.end },
      nameSpan: { source, start, end: start + name.length },
      isOuter: !!verdict.hiddenSet && !!outer?.contains(verdict.hiddenSet),
    };
  }

  private isSetFor(name: string, read: Step, outer: Region | null): boolean {
    const sets = this.sets.get(name);
    if (!sets) return false;
    return (
      isVisible(sets[0], read, outer) ||
      isVisible(latestBefore(sets, read), read, outer) ||
      isAnyVisible(sets, read, outer)
    );
  }

  private judge(name: string, read: Step): Suspicion | null {
    const { file } = this;
    const sets = this.sets.get(name);
    const suspicion = isProvided(name, file)
      ? null
      : sets
        ? suspectHidden(name, sets, read)
        : suspectUnknown(name, file);
    if (!suspicion || mayBeSetUnseen(name, sets ?? NONE, file)) {
      this.harmless.add(name);
      return null;
    }
    // A function may have optional inputs, which only some callers set. A slip of the pen is no such thing.
    const isSlip =
      !sets &&
      suspicion.nearest !== undefined &&
      nearest(name, [suspicion.nearest], 1) !== undefined &&
      name.length > 3;
    return (read.region.caller && !isSlip) || mayBeEvaluatedBefore(name, read, file)
      ? null
      : suspicion;
  }
}

function isVisible(set: Step, read: Step, outer: Region | null): boolean {
  // A double-quoted body is expanded before any of it runs. A loop around it may come back, though.
  const comesTooLate = outer !== null && outer.contains(set) && !outer.closest('loop', 'call');
  return !comesTooLate && sharesShellWith(set, read);
}

function isAnyVisible(sets: readonly Step[], read: Step, outer: Region | null): boolean {
  return sets.some((set) => isVisible(set, read, outer));
}

function latestBefore(sets: readonly Step[], read: Step): Step {
  return sets[Math.max(0, firstIndex(sets, ({ index }) => index >= read.index) - 1)];
}

function isProvided(name: string, file: ScriptFile): boolean {
  return (
    ENVIRONMENT.test(name) ||
    file.settings.harness.variables.test(name) ||
    isSetByLibrary(name, file)
  );
}

function isCapitalized(name: string): boolean {
  return /^_*[A-Z][A-Z\d_]*$/.test(name);
}

function suspectHidden(name: string, sets: readonly Step[], read: Step): Suspicion | null {
  // A name such as `FROB_HOME` may come from the environment, and one test override it.
  const isOwn = ({ command }: Step): boolean =>
    declaresLocals(command) || (isAssignment(command) && !name.includes('_'));
  return !isCapitalized(name) || sets.every(isOwn)
    ? { hiddenSet: latestBefore(sets, read), nearest: undefined }
    : null;
}

function suspectUnknown(name: string, file: ScriptFile): Suspicion | null {
  // Short names are all within two edits of each other.
  const reach = isCapitalized(name)
    ? Math.min(2, Math.floor(name.length / 4))
    : Math.ceil(name.length / 3);
  const own = [
    ...(file.settings.harness.hasRun ? RUN.resultVariables : []),
    ...variableSets(file).keys(),
  ];
  const meant = nearest(name, own, reach) ?? nearestInLibraries(name, Math.min(reach, 2), file);
  return meant || !isCapitalized(name) ? { hiddenSet: null, nearest: meant } : null;
}

/** `if test -n "$verbose"` allows for a variable that only some runs have. */
function asksWhetherSet({ region, command, name }: Step): boolean {
  if (!region.closest('condition')) return false;
  return command.type === 'expression' || TESTS.includes(name);
}
