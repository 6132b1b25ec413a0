// What a run would make of each shell file. No rule runs.
import type { SkippedFile } from '../files/find';
import { LibraryFiles } from '../files/libraries';
import { Reader } from '../files/read';
import { realPath } from '../files/real-path';
import { FIXTURE, OUTSIDE_TESTS } from '../files/skips';
import { TestPlaces } from '../files/test-places';
import { PLAIN } from '../harness/plain';
import { SHARNESS_WORDS } from '../harness/sharness';
import type { Neighbours } from '../lint/neighbours';
import { showsNoFramework } from '../lint/plain-scripts';
import {
  hasHelperName,
  hasInterpreter,
  hasLibraryName,
  hasRunner,
  sourceClosure,
} from '../model/names/libraries';
import type { ScriptFile } from '../model/script-file';
import { verdictOf } from '../model/status/verdict';
import { describeError } from '../support/errors';
import type { Job } from './job';
import type { Plan } from './plan';
import { readersFor, readScript } from './reading';

/** A test is seldom sourced by more variants of itself than this. */
const MANY_CALLERS = 4;
const LIBRARY = { kind: 'library', detail: 'as its callers run it' } as const;

export interface ListedFile {
  readonly kind: 'test' | 'library' | 'skipped';
  readonly path: string;
  /** How it is judged, or why it is skipped. */
  readonly detail: string;
}

type Role = Omit<ListedFile, 'path'>;

export function listFiles(plan: Plan): { files: ListedFile[]; errors: string[] } {
  const neighbours = new LibraryFiles();
  const linterFor = readersFor(neighbours);
  const reader = new Reader();
  const errors = [...plan.errors];
  const loadedByTests = new Set<string>();
  const list = ({ path, ...job }: Job): ListedFile => {
    const bytes = job.input ? Buffer.from(job.input) : reader.readFile(path, job.size);
    const reading = readScript(bytes, { path, ...job }, linterFor(job.layers), neighbours);
    if ('skip' in reading) return toListed({ path, ...reading.skip });
    const { file } = reading.analysis;
    const role = roleOf(file, neighbours);
    if (role?.kind === 'test') {
      for (const each of sourceClosure(file).files.slice(1)) loadedByTests.add(each.path);
    }
    return role ? { path, ...role } : toListed({ path, ...OUTSIDE_TESTS });
  };
  const listed = plan.jobs.map((job) => {
    try {
      return list(job);
    } catch (error) {
      errors.push(`${job.path}: ${describeError(error)}`);
      return toListed({ path: job.path, reason: describeError(error) });
    }
  });
  const places = new TestPlaces();
  const explain = (file: ListedFile): ListedFile => {
    const isOutside = file.detail === OUTSIDE_TESTS.reason;
    const mayBeLibrary = isOutside || (file.kind === 'test' && hasHelperName(file));
    if (mayBeLibrary && loadedByTests.has(realPath(file.path))) return { ...file, ...LIBRARY };
    return isOutside && places.placeOf(file.path) === 'data'
      ? { ...file, detail: FIXTURE.reason }
      : file;
  };
  // A file that is named is checked, even if a search has skipped it.
  const byPath = new Map(
    [...plan.skipped.map(toListed), ...listed].map((file) => [file.path, file]),
  );
  const files = [...byPath.values()].map(explain).sort((a, b) => (a.path < b.path ? -1 : 1));
  return { files, errors };
}

function toListed({ path, reason }: SkippedFile): ListedFile {
  return { kind: 'skipped', path, detail: reason };
}

function roleOf(file: ScriptFile, neighbours: Neighbours): Role | null {
  const { path, script, settings, lines } = file;
  if (settings.harness === PLAIN) {
    return isPlainLibrary(file, neighbours) ? LIBRARY : { kind: 'test', detail: verdictOf(file) };
  }
  const endsItsTests = !hasLibraryName(file) && lines.text.includes(`\n${SHARNESS_WORDS.done}\n`);
  if (script.tests.length > 0 || endsItsTests) {
    return { kind: 'test', detail: settings.harness.name };
  }
  const isLibrary =
    settings.plain !== 'never' ||
    !showsNoFramework(file) ||
    (script.functions.length > 0 && neighbours.hasTestsBeside(path, [...settings.testFunctions]));
  return isLibrary ? LIBRARY : null;
}

/** A library may set things up, and a test may only set variables and source another. */
function isPlainLibrary(file: ScriptFile, neighbours: Neighbours): boolean {
  const { tests, sourcings, functions } = file.script;
  const isNamedSo = hasHelperName(file);
  const isProgram = hasInterpreter(file);
  if (neighbours.isSourcedNearby(file.path)) {
    const hasManyCallers = neighbours.scriptsThatSource(file.path).length > MANY_CALLERS;
    if (isNamedSo) return true;
    if (functions.length > 0) return tests.length === 0 || !isProgram || hasManyCallers;
    return tests.length === 0 && (sourcings.length === 0 || !isProgram);
  }
  if (tests.length > 0) return false;
  if (sourcings.length === 0 || (isNamedSo && !isProgram)) return true;
  return functions.length > 0 && (isNamedSo || !(isProgram && hasRunner(file)));
}
