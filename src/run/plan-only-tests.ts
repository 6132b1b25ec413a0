// Narrows a plan to tests and their libraries, for a hook that names every file of a commit.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { sourceClosure } from '../model/names/libraries';
import { showsSignsOfTests } from '../model/names/test-signs';
import { textIfReadable } from '../files/directories';
import type { FoundScript } from '../files/find';
import {
  hasForeignName,
  hasShellEnding,
  hasShellInterpreter,
  interpreterOf,
} from '../files/language';
import { LibraryFiles } from '../files/libraries';
import { readsAsLibrary } from '../files/library-signs';
import { ProjectFiles } from '../files/project-files';
import { realPath } from '../files/real-path';
import { classifyFragment } from '../files/unmarked-scripts';
import { BATS_WORDS } from '../harness/bats';
import { LimitError } from '../lexer/limits';
import type { Linter } from '../lint/linter';
import type { LibraryText } from '../lint/neighbours';
import { portablePath } from '../support/portable-path';
import type { Job } from './job';
import type { Plan } from './plan';
import { readersFor } from './reading';

export function planOnlyTests(plan: Plan): Plan {
  const isCommitted = (job: Job): boolean => job.foundBy === 'name' && !job.input && !job.isSpecial;
  // Nobody has picked them by hand, so they may well be fixtures or the product.
  const committed = plan.planFor(
    plan.jobs.filter(isCommitted).map((job) => ({ ...job, foundBy: 'glob' })),
  );
  const project = new ProjectFiles();
  const neighbours = new LibraryFiles(undefined, project);
  const readerFor = readersFor(neighbours);
  const callers = new Set<string>();
  const tests = committed.jobs.filter((job) => {
    const reader = readerFor(job.layers);
    const text = textIfReadable(job.path);
    const library = realPath(job.path);
    const candidates = readsAsLibrary(job.path, text)
      ? neighbours.withCallers(job.path, true).slice(1)
      : [];
    // A script that only mentions `common` does not load `common.nix`.
    const loading = candidates.filter((caller) => loads(caller, library, reader));
    for (const { path } of loading) callers.add(path);
    return loading.length > 0 || isTest(job, text, reader, project);
  });
  const jobs = [...plan.jobs.filter((job) => !isCommitted(job)), ...tests];
  for (const { path } of jobs) callers.delete(realPath(path));
  const more = plan.planFor([...callers].sort().map(toFoundScript));
  const affected = more.jobs.filter((job) =>
    isTest(job, textIfReadable(job.path), readerFor(job.layers), project),
  );
  return { ...plan, jobs: [...jobs, ...affected], errors: [...plan.errors, ...more.errors] };
}

function isTest({ path }: Job, text: string, { settings }: Linter, project: ProjectFiles): boolean {
  if (BATS_WORDS.fileName.test(path) || BATS_WORDS.interpreter.test(text)) return true;
  if (hasShellEnding(path) || hasShellInterpreter(text)) {
    return settings.plain !== 'never' || showsSignsOfTests(text, settings.testFunctions);
  }
  const mayBeFragment = !hasForeignName(basename(path)) && interpreterOf(text) === undefined;
  return (
    mayBeFragment && settings.plain !== 'never' && classifyFragment(path, text, project) === 'shell'
  );
}

function toFoundScript(path: string): FoundScript {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  return { path: portablePath(path, realPath('.')), size, isSpecial: false, foundBy: 'directory' };
}

function loads({ path, text }: LibraryText, library: string, reader: Linter): boolean {
  try {
    return sourceClosure(reader.read(text, path)).files.some((each) => each.path === library);
  } catch (error) {
    if (error instanceof LimitError) return false;
    throw error;
  }
}
