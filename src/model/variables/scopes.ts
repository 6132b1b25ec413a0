// Which of the steps that set a variable a read of it can see.
import { NONE } from '../../lexer/tokens';
import { declaresLocals } from '../effects/variables';
import { someLibrary } from '../names/libraries';
import { lastStepIn, positionOf } from '../order/ranges';
import { runningOrder, stepsByName } from '../order/running-order';
import type { Region, Step } from '../order/step';
import { perFile, perFileAnd, shellOf, type ScriptFile } from '../script-file';
import { mayHaveOption } from '../status/options';
import { summariesIn, type Summary } from '../summary';

const ALL_EXPORT = /\bset\s[^\n;&|]*?([-+])(?:[a-z]*a[a-z]*|[a-z]*o\s+allexport)\b/;

export function setsOf(name: string, file: ScriptFile): readonly Step[] {
  return runningOrder(file).sets.get(name) ?? NONE;
}

/** Whether a step that has run by then, in the read's own shell or one around it, sets the variable. */
export function isSetFor(name: string, read: Step): boolean {
  const latest = nearestSet(name, read);
  if (!latest) return false;
  const isInScope = latest.region.closest('call')?.contains(read) ?? true;
  const isAtHand = latest.index < read.index && isInScope && latest.sharesShellWith(read);
  return isAtHand || setsInScopesOf(name, read).some((set) => mayComeBefore(set, read));
}

/** Also in an earlier round of a loop. */
function mayComeBefore(set: Step, read: Step): boolean {
  return set.index < read.index || !!set.region.outermostLoop(processOf(set))?.contains(read);
}

/** The last before the read, or else the first after it. */
export function nearestSet(name: string, read: Step): Step | undefined {
  const sets = setsOf(name, read.file);
  return sets.at(Math.max(0, positionOf(read.index, sets) - 1));
}

/** The first set, at any time, in each process that the read is in, and in each call that has it as a local. */
export function setsInScopesOf(name: string, read: Step): Step[] {
  const firstSets = firstSetByScope(name, read.file);
  return read.region.outwards().flatMap((region) => firstSets.get(region) ?? []);
}

const firstSetByScope = perFileAnd((name: string, file): ReadonlyMap<Region, Step> => {
  const firstSets = new Map<Region, Step>();
  for (const set of setsOf(name, file)) {
    const process = processOf(set);
    const isScope = (region: Region): boolean =>
      region === process || (region.kind === 'call' && (isLocal(set) || firstSets.has(region)));
    const own = set.region.outwards().find(isScope) ?? process;
    const scope = own.kind === 'fixture' && isExported(set) ? (own.parent ?? own) : own;
    if (!firstSets.has(scope)) firstSets.set(scope, set);
  }
  return firstSets;
});

/** In ksh, only a function that is defined with `function` has locals. */
function isLocal({ command, file, region: { caller } }: Step): boolean {
  const hasLocals = ({ name, hasKeyword }: Summary): boolean => hasKeyword && name === caller?.name;
  return declaresLocals(command) && (shellOf(file) !== 'ksh' || summariesIn(file).some(hasLocals));
}

function processOf({ region, file }: Step): Region {
  const isProcess = ({ kind, isLastStage }: Region): boolean =>
    ['subshell', 'background', 'fixture', 'script'].includes(kind) &&
    !(isLastStage && keepsLastStage(file));
  return region.outwards().find(isProcess) ?? region;
}

const keepsLastStage = perFile(
  (file) => shellOf(file) === 'ksh' || mayHaveOption('lastpipe', file),
);

function isExported({ name, invocation, index, file }: Step): boolean {
  if (name === 'export' || invocation.has('export')) return true;
  const last = lastStepIn(allExportSwitches(file), { start: 0, end: index });
  return last ? ALL_EXPORT.exec(last.text)?.[1] === '-' : someLibrary(file, exportsAll);
}

const allExportSwitches = perFile((file) =>
  (stepsByName(file).get('set') ?? NONE).filter(({ text }) => ALL_EXPORT.test(text)),
);
const exportsAll = perFile(({ text }) => ALL_EXPORT.test(text));
