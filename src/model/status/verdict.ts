// How a script is started, and so how it comes to fail.
import { isPlain } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { doesAnything } from '../../parser/inline-tests';
import type { Command, Link } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { invocationOf } from '../commands/invocation';
import { findFunction } from '../names/functions';
import { hasRunner } from '../names/libraries';
import { listRunsInSubshell, type Unit } from '../scope';
import { perFile, type ScriptFile } from '../script-file';
import {
  causeOf,
  changeBy,
  changeByFlags,
  interpreterOptions,
  merged,
  stopsAtFailure,
  type Options,
} from './options';
import { Reach, type LibraryUnit } from './reach';
import { errexitIn, mayStopAtFailure, plainContext, type Context, type Place } from './trace';

export type Verdict = 'set -e' | 'ERR trap' | 'exit status';

/** For a plain script. */
export const verdictOf = perFile((file) => verdictIn(reachOf(file)));

/** Whether it is a plain script in which only `exit` and the last command decide. */
export function goesByExitStatus(file: ScriptFile): boolean {
  return isPlain(file.harness) && verdictOf(file) === 'exit status';
}

/** The statements that tests run: for a script all those in its file, for a library's function its own. */
export function placesOf(unit: Unit | LibraryUnit): readonly Place[] {
  if ('trace' in unit) return unit.trace.places;
  return unit.kind === 'script' ? reachOf(unit.file).places : NONE;
}

/** The functions that a script's tests call, and that the walk does not reach otherwise. */
export function findCalledUnits(script: ScriptFile): Unit[] {
  return script.harness.hasErrexit ? reachOf(script).units : [];
}

/** Whether one who starts or sources the script may have `set -e` on. */
export const mayBeGivenErrexit = perFile((file): boolean => {
  const hasIt = (caller: ScriptFile): boolean => verdictIn(reachOfRunner(caller)) !== 'exit status';
  const isStartedSo = file.starts().some(({ options }) => changeByFlags(options).errexit === 'on');
  return isStartedSo || file.someRunner(hasIt) || file.someCaller(hasIt);
});

export const reachOf = perFile((file): Reach => {
  const errexitOn: Options = { errexit: 'on' };
  if (!isPlain(file.harness)) return new Reach(file, plainContext(errexitOn));
  const reach = new Reach(file, contextFromRunner(file) ?? plainContext(ownOptions(file)));
  if (verdictIn(reach) === 'set -e') return reach;
  const given = file.settings.plain === 'always' ? errexitOn : optionsFromCallers(file);
  return given?.errexit === 'on' ? new Reach(file, plainContext(given)) : reach;
});

const reachOfRunner = perFile((file) => new Reach(file, plainContext(interpreterOptions(file))));

function verdictIn({ places, topLevel }: Reach): Verdict {
  const has = (name: 'errexit' | 'ERR'): boolean =>
    topLevel.end[name] === 'on' || places.some(({ options }) => options[name] === 'on');
  if (has('errexit') || places.some(({ statement }) => statement.links.some(setsErrexit))) {
    return 'set -e';
  }
  return has('ERR') ? 'ERR trap' : 'exit status';
}

/** Also on one path only, as in `[ -n "$strict" ] && set -e`. */
function setsErrexit({ name, last }: Link): boolean {
  return name === 'set' && changeBy(invocationOf(last)).errexit === 'on';
}

/** `bash script` takes no notice of the `#!` line. */
function ownOptions(file: ScriptFile): Options {
  const options = interpreterOptions(file);
  return options.errexit ? (optionsFromCallers(file) ?? options) : options;
}

/** Null unless all who surely start the script name the shell for it. */
function optionsFromCallers(file: ScriptFile): Options | null {
  const starts = file.starts().filter(({ isCertain }) => isCertain);
  if (starts.length === 0 || starts.some(({ options }) => options === null)) return null;
  return starts.map(({ options }) => changeByFlags(options)).reduce(merged);
}

/** For a file that cannot stand alone. One that a runner has under `set -e` anywhere is judged by that. */
function contextFromRunner(file: ScriptFile): Context | undefined {
  let found: Context | undefined;
  hasRunner(file, (runner) => {
    const context = contextOfSourcing(runner, file);
    if (context && (!found || mayStopAtFailure(context))) found = context;
    return found !== undefined && mayStopAtFailure(found);
  });
  return found;
}

function contextOfSourcing(runner: ScriptFile, file: ScriptFile): Context | undefined {
  const { openCalls, topLevel } = reachOfRunner(runner);
  const sourcings = openCalls.filter(({ command }) => runner.harness.loaders.has(command.name));
  const computed = sourcings.filter(({ command }) => sourcesAnyFile(command));
  const isTested = computed.length > 0 && computed.every((call) => errexitIn(call) === 'ignored');
  if (isTested && doesAnything(file.script.list)) {
    return { ...plainContext(computed[0].options), condition: causeOf('runner', null) };
  }
  // Its functions may well be called later than it is sourced.
  const later = topLevel.places.filter((place) => !listRunsInSubshell(place));
  const contexts = [...computed, ...sourcings, plainContext(topLevel.end), ...later];
  const options = contexts.map((each) => each.options).find(stopsAtFailure);
  return options && plainContext({ ...options, switchedOff: undefined });
}

/** `. "$test"`, as opposed to `. "$dir/lib.sh"`. */
function sourcesAnyFile(command: Command): boolean {
  return /\$\{?\w+\}?"?(?:\.\w+"?)?$/.test(textOf(argumentsOf(command).at(0) ?? command));
}

/** Whether a statement was written for `set -e` or an `ERR` trap, whether or not that holds there. */
export function countsOnErrexit(place: Place): boolean {
  if (errexitIn(place) === 'none') return false;
  return stopsAtFailure(place.options) || 'trace' in place.unit || !goesByExitStatus(place.file);
}

/** A file that is sourced can call what its runner defines. */
export function isRunnersFunction(name: string, file: ScriptFile): boolean {
  return hasRunner(file, (runner) => findFunction(name, runner) !== undefined);
}
