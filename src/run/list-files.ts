// What a run would make of each shell file. No rule runs.
import type { SkippedFile } from '../files/find';
import { LibraryFiles } from '../files/libraries';
import { Reader } from '../files/read';
import { FIXTURE, OUTSIDE_TESTS } from '../files/skips';
import { TestPlaces } from '../files/test-places';
import { PLAIN } from '../harness/plain';
import type { Analysis } from '../lint/linter';
import type { Neighbours } from '../lint/neighbours';
import { hasInterpreter, hasLibraryName } from '../model/names/libraries';
import { showsNoFramework } from '../model/names/plain-scripts';
import type { ScriptFile } from '../model/script-file';
import { verdictOf } from '../model/status/verdict';
import { describeError } from '../support/errors';
import type { Job } from './job';
import type { Plan } from './plan';
import { readersFor, readScript } from './reading';

const HELPER_NAME =
  /(?:\b|_)(?:common|helpers?|func(?:tion)?s?|utils?|setup|env|init|defs|cfg|inc|k?shlib)(?![a-z])[^/\\]*$/;
const ENDS_ITS_TESTS = /^test_done\b/m;
/** A test is seldom sourced by more variants of itself than this. */
const MANY_CALLERS = 4;
const LIBRARY = { kind: 'library', detail: 'as its callers run it' } as const;

export interface ListedFile {
  readonly kind: 'test' | 'library' | 'skipped';
  readonly path: string;
  /** How it is judged, or why it is skipped. */
  readonly detail: string;
}

export function listFiles(plan: Plan): { files: ListedFile[]; errors: string[] } {
  const neighbours = new LibraryFiles();
  const linterFor = readersFor(neighbours);
  const reader = new Reader();
  const places = new TestPlaces();
  const errors = [...plan.errors];
  const skipped = ({ path, reason }: SkippedFile): ListedFile => {
    const isData = reason === OUTSIDE_TESTS.reason && places.placeOf(path) === 'data';
    return { kind: 'skipped', path, detail: isData ? FIXTURE.reason : reason };
  };
  const list = (job: Job): ListedFile => {
    const { path, input, size, layers } = job;
    const bytes = input ? Buffer.from(input) : reader.readFile(path, size);
    const reading = readScript(bytes, job, linterFor(layers), neighbours);
    if ('skip' in reading) return skipped({ path, ...reading.skip });
    const role = roleOf(reading.analysis, neighbours);
    return role ? { path, ...role } : skipped({ path, ...OUTSIDE_TESTS });
  };
  const files = plan.jobs.map((job) => {
    try {
      return list(job);
    } catch (error) {
      errors.push(`${job.path}: ${describeError(error)}`);
      return skipped({ path: job.path, reason: describeError(error) });
    }
  });
  const all = [...files, ...plan.skipped.map(skipped)];
  const byPath = new Map(all.toReversed().map((file) => [file.path, file]));
  return { files: [...byPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1)), errors };
}

function roleOf({ file }: Analysis, neighbours: Neighbours): Omit<ListedFile, 'path'> | null {
  const { path, script, settings, lines } = file;
  if (settings.harness === PLAIN) {
    return isPlainLibrary(file, neighbours) ? LIBRARY : { kind: 'test', detail: verdictOf(file) };
  }
  const isTest =
    script.tests.length > 0 || (!hasLibraryName(file) && ENDS_ITS_TESTS.test(lines.text));
  if (isTest) return { kind: 'test', detail: settings.harness.name };
  const isLibrary =
    settings.plain !== 'never' ||
    !showsNoFramework(file) ||
    (script.functions.length > 0 && neighbours.hasTestsBeside(path, [...settings.testFunctions]));
  return isLibrary ? LIBRARY : null;
}

/** A library may set things up, and a test may only set variables and source another. */
function isPlainLibrary(file: ScriptFile, neighbours: Neighbours): boolean {
  const { path, script } = file;
  const isNamedSo = hasLibraryName(file) || HELPER_NAME.test(path);
  const isSourced = neighbours.isSourcedNearby(path);
  if (script.tests.length === 0) {
    const isVariant = script.sourcings.length > 0 && script.functions.length === 0;
    return !isVariant || (hasInterpreter(file) ? isNamedSo && isSourced : isNamedSo || isSourced);
  }
  if (!isSourced) return false;
  if (isNamedSo) return true;
  return (
    script.functions.length > 0 &&
    (!hasInterpreter(file) || neighbours.scriptsThatSource(path).length > MANY_CALLERS)
  );
}
