// Which of the steps that set a variable a read of it can see.
import { firstIndex } from '../../support/binary-search';
import { hasOption } from '../conditionals';
import { sourceClosure } from '../names/libraries';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { stepsNamed } from '../order/named-steps';
import { sharesShellWith, type Region, type Step } from '../order/step';
import { lastStepIn } from '../order/stretches';
import { declaresLocals, variableSets } from './sets-and-reads';

/** Whether a step that has run by then, in the read's own shell or one around it, sets the variable. */
export function isSetFor(name: string, read: Step, file: ScriptFile): boolean {
  const sets = variableSets(file).get(name);
  if (!sets) return false;
  const latest = latestBefore(sets, read);
  const isAtHand = latest.region.closest('call')?.contains(read) ?? true;
  if (latest.index < read.index && isAtHand && sharesShellWith(latest, read)) return true;
  return setsInShellsOf(read, name, file).some(
    (set) => set.index < read.index || comesRoundAgain(set, read),
  );
}

/** The first set in each shell that the read is in, at any time. A call counts as the shell of its locals. */
export function setsInShellsOf(read: Step, name: string, file: ScriptFile): Step[] {
  const firstSets = firstSetByShell(name, file);
  return read.region.outwards().flatMap((region) => firstSets.get(region) ?? []);
}

/** Or else the first. */
export function latestBefore(sets: readonly Step[], read: Step): Step {
  return sets[Math.max(0, firstIndex(sets, ({ index }) => index >= read.index) - 1)];
}

function comesRoundAgain(set: Step, read: Step): boolean {
  return set.region.outermostLoop(shellOf(set))?.contains(read) ?? false;
}

const firstSetByShell = perFileAnd((name: string, file: ScriptFile): ReadonlyMap<Region, Step> => {
  const firstSets = new Map<Region, Step>();
  for (const set of variableSets(file).get(name) ?? []) {
    const own = scopeOf(set, firstSets);
    const shell = own.kind === 'fixture' && isExported(set, file) ? (own.parent ?? own) : own;
    if (!firstSets.has(shell)) firstSets.set(shell, set);
  }
  return firstSets;
});

function scopeOf(set: Step, scopes: ReadonlyMap<Region, Step>): Region {
  const shell = shellOf(set);
  const isLocal = declaresLocals(set.command);
  const holds = (region: Region): boolean =>
    region === shell || (region.kind === 'call' && (isLocal || scopes.has(region)));
  return set.region.outwards().find(holds) ?? shell;
}

function shellOf({ region }: Step): Region {
  return region.closest('subshell', 'background', 'fixture') ?? region.closest('script') ?? region;
}

function isExported(set: Step, file: ScriptFile): boolean {
  const { command, name, index } = set;
  if (name === 'export') return true;
  if (command.type === 'simple' && name === 'declare' && hasOption(command, /^-\w*x/)) return true;
  const last = lastStepIn(allExportSwitches(file), { after: -1, upTo: index });
  return last ? switchOf(last) === '-' : librariesExportAll(file);
}

const ALL_EXPORT = /\bset\s[^\n;&|]*?([-+])(?:[a-z]*a[a-z]*|[a-z]*o\s+allexport)\b/;

function switchOf({ command, source }: Step): string | undefined {
  return ALL_EXPORT.exec(source.text.slice(command.start, command.end))?.[1];
}

const allExportSwitches = perFile((file: ScriptFile): Step[] =>
  stepsNamed((name) => name === 'set', file).filter(switchOf),
);

const librariesExportAll = perFile((file: ScriptFile): boolean =>
  sourceClosure(file)
    .files.slice(1)
    .some(({ lines }) => ALL_EXPORT.test(lines.text)),
);
