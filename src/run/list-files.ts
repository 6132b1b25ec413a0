// What a run would make of each shell file. No rule runs.
import type { SkippedFile } from '../files/find';
import { LibraryFiles } from '../files/libraries';
import { Reader } from '../files/read';
import { FIXTURE, OUTSIDE_TESTS } from '../files/skips';
import { TestPlaces } from '../files/test-places';
import { PLAIN } from '../harness/plain';
import type { Analysis } from '../lint/linter';
import type { Neighbours } from '../lint/neighbours';
import { hasLibraryName } from '../model/names/libraries';
import { showsNoFramework } from '../model/names/plain-scripts';
import type { ScriptFile } from '../model/script-file';
import { verdictOf } from '../model/status/verdict';
import { describeError } from '../support/errors';
import type { Job } from './job';
import type { Plan } from './plan';
import { readersFor, readScript } from './reading';

const HELPER_NAME = /(?:common|helper|func|util|setup|env|init|def|config|include)[^/\\]*$/i;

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
  const { path, script, settings } = file;
  if (settings.harness === PLAIN) {
    const isTest = script.tests.length > 0 && !isPlainLibrary(file, neighbours);
    return isTest
      ? { kind: 'test', detail: verdictOf(file) }
      : { kind: 'library', detail: 'as its callers run it' };
  }
  if (script.tests.length > 0) return { kind: 'test', detail: settings.harness.name };
  const isLibrary =
    settings.plain !== 'never' ||
    !showsNoFramework(file) ||
    (script.functions.length > 0 && neighbours.hasTestsBeside(path, [...settings.testFunctions]));
  return isLibrary ? { kind: 'library', detail: 'as its callers run it' } : null;
}

/** A library may also set things up, but then others source it by its name. */
function isPlainLibrary(file: ScriptFile, neighbours: Neighbours): boolean {
  const mayBeOne =
    file.script.functions.length > 0 || hasLibraryName(file) || HELPER_NAME.test(file.path);
  return mayBeOne && neighbours.isSourcedNearby(file.path);
}
