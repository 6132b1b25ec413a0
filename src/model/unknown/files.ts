// The ways in which a file may be read or written without its name standing in the step.
import { textOf } from '../../lexer/source';
import { NONE, WordFlag } from '../../lexer/tokens';
import type { Word } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { indexBy } from '../../support/multimap';
import type { Pattern } from '../commands/patterns';
import { onlyReads } from '../effects/files';
import { globsIn, mayMatch } from '../effects/globs';
import { storesWords, variableIn } from '../effects/variables';
import { mentionersOf, touchesOf } from '../files/history';
import { baseName } from '../order/paths';
import { hasStepIn, type Range } from '../order/ranges';
import { runningOrder } from '../order/running-order';
import { OPEN_END, type Step } from '../order/step';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import type { Summary } from '../summary';
import { callGraph, functionsNamingFile, mayRunIn, waysTo } from '../summary/calls';
import { unseenCalls } from './libraries';

const SCRIPT_NAME = /\.(?:sh|bash|pl|py|lua|rb)\b|hook|script|[Mm]akefile/;

/** A range, for which the scripts that were written before the step `scriptsFrom` do not count. */
type Period = Range & { readonly scriptsFrom?: number };

/** By a glob, a function, a script in a here-doc or an unseen library. The name in `path` may be a glob. */
export function mayBeUsedUnseen(path: string, period: Period, file: ScriptFile): boolean {
  const name = baseName(path);
  const { scriptsFrom = 0, end } = period;
  return (
    hasStepIn(scriptsByWord(file).get(name), { start: scriptsFrom, end }) ||
    mayRunIn(period, functionsNamingFile(name, file), file) ||
    hasStepIn(unseenCalls(file), period) ||
    globsMatching(path, file).some((use) => isUsedIn(period, use, file))
  );
}

export function mayBeWritten(path: string, period: Period, file: ScriptFile): boolean {
  const name = baseName(path);
  const isNamed =
    stepsStoring(name, file).length > 0 || hasStepIn(stepsChanging(name, file), period);
  return isNamed || mayBeUsedUnseen(path, period, file);
}

/** Or whether its name may come to mean another file. */
export function mayChange(path: string, period: Period, file: ScriptFile): boolean {
  return mayBeWritten(path, period, file) || mayChangeDirectory(period, file);
}

/** In a function that the running order does not follow. */
export function mayChangeDirectory(range: Range, file: ScriptFile): boolean {
  return hasStepIn(callsChangingDirectory(file), range);
}

const callsChangingDirectory = perFile((file): readonly Step[] => {
  const functions = [...callGraph(file).functions].filter((each) => each.changesDirectory);
  return waysTo(functions, file).calls;
});

/** The steps that write a file, or give its name to something that may. */
export const stepsChanging = perFileAnd((name: string, file): readonly Step[] =>
  touchesOf(name, file).flatMap(({ word, step }) => (word || !onlyReads(step) ? step : [])),
);

/** The steps that put a file's name into a variable. */
export const stepsStoring = perFileAnd((name: string, file): readonly Step[] =>
  mentionersOf(name, file).filter(({ command }) => storesWords(command)),
);

/** By each word in it, the steps with a here-doc that may be a script for later, such as a hook. */
const scriptsByWord = perFile((file) =>
  indexBy(runningOrder(file).steps, ({ command: { redirects }, name, link }) => {
    const content = redirects.find(({ heredoc }) => heredoc)?.heredoc?.content;
    if (!content) return NONE;
    const text = textOf(content);
    const isScript =
      /^\s*#!/.test(text) || redirects.some(({ target }) => SCRIPT_NAME.test(textOf(target)));
    if (!isScript && name === 'cat' && !link.isPipeline) return NONE;
    return new Set([...(text.match(/[\w.+-]*\w/g) ?? []), ...(text.match(/\w+/g) ?? [])]);
  }),
);

/** Where one glob or computed name stands. */
interface GlobUse {
  readonly glob: Pattern;
  readonly steps: readonly Step[];
  readonly functions: readonly Summary[];
  readonly isStored: boolean;
  /** The bodies of the loops over it. */
  readonly loops: readonly Range[];
}

function isUsedIn(range: Range, use: GlobUse, file: ScriptFile): boolean {
  if (mayRunIn(range, use.functions, file)) return true;
  if (baseName(use.glob) !== '*') return use.isStored || hasStepIn(use.steps, range);
  // A word that could be any file counts in the test at hand, and while a loop over it runs.
  const { tests } = runningOrder(file);
  const testEnd = tests.at(firstIndex(tests, ({ end }) => end > range.start))?.end ?? OPEN_END;
  const isInTest = hasStepIn(use.steps, { start: range.start, end: Math.min(range.end, testEnd) });
  return isInTest || use.loops.some(({ start, end }) => start < range.end && range.start <= end);
}

/** Only a glob that starts or ends as the name does needs a closer look. */
const globsMatching = perFileAnd((path: string, file): GlobUse[] => {
  const name = baseName(path);
  const uses = globsByAffix(file);
  const affixes = [...name].flatMap((_, at) => [`${name.slice(0, at + 1)}*`, `*${name.slice(at)}`]);
  return (name.includes('*') ? [...uses.keys()] : ['*', ...affixes])
    .flatMap((affix) => uses.get(affix) ?? [])
    .filter(({ glob }) => mayMatch(glob, path));
});

/** By `head*`, or else `*tail`. */
const globsByAffix = perFile((file) => {
  const order = runningOrder(file);
  const inSteps = indexBy(order.steps, (step) => globsIn(step.command, comparesAnyFile(step)));
  const inFunctions = indexBy([...callGraph(file).functions], ({ globs }) => globs);
  const uses = [...new Set([...inSteps.keys(), ...inFunctions.keys()])].map((glob): GlobUse => {
    const [steps, functions] = [inSteps.get(glob) ?? NONE, inFunctions.get(glob) ?? NONE];
    const loops = steps.flatMap((step) => order.loops.get(step) ?? []);
    return {
      glob,
      steps,
      functions,
      loops,
      isStored: steps.some(({ command }) => storesWords(command)),
    };
  });
  return indexBy(uses, ({ glob }) => /^[^*]+\*|\*[^*]*$/.exec(baseName(glob)) ?? NONE);
});

/** As `cmp "$a" b`; not where `$a` is a function's argument, or only holds words that the script spells out. */
function comparesAnyFile({ name, command, region, file }: Step): boolean {
  const mayBeAny = (word: Word): boolean =>
    (word.flags & WordFlag.Opaque) !== 0 ||
    word.expansions.some((each) => !holdsLiterals(variableIn(each, word) ?? '', file));
  return (
    !region.caller && file.harness.comparisons.has(name) && command.specialWords.some(mayBeAny)
  );
}

const holdsLiterals = perFileAnd((variable: string, file): boolean => {
  const sets = runningOrder(file).sets.get(variable);
  return !!sets?.every(({ command, expanding }) => storesWords(command) && expanding.length === 0);
});
