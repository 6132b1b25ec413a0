// Narrows a plan to tests and their libraries, for a hook that names every file of a commit.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { sourceClosure } from '../model/names/libraries';
import { showsSignsOfTests } from '../files/test-signs';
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
  const isTestJob = (job: Job): boolean => isTest(job, readerFor(job.layers), project);
  const tests = new Set(committed.jobs.filter(isTestJob));
  const others = plan.jobs.filter((job) => !isCommitted(job));
  const planned = new Set([...others, ...committed.jobs].map(({ path }) => realPath(path)));
  const callers: string[] = [];
  for (const job of committed.jobs) {
    if (!readsAsLibrary(job.path, textIfReadable(job.path))) continue;
    const library = realPath(job.path);
    for (const caller of neighbours.withCallers(job.path, true).slice(1)) {
      const isNew = !planned.has(caller.path);
      // A script that only mentions `common` does not load `common.nix`.
      if ((isNew || !tests.has(job)) && loads(caller, library, readerFor(job.layers))) {
        tests.add(job);
        planned.add(caller.path);
        if (isNew) callers.push(caller.path);
      }
    }
  }
  const affected = plan.planFor(callers.sort().map(toFoundScript));
  return {
    ...plan,
    jobs: [
      ...others,
      ...committed.jobs.filter((job) => tests.has(job)),
      ...affected.jobs.filter(isTestJob),
    ],
    errors: [...plan.errors, ...affected.errors],
  };
}

function isTest({ path }: Job, { settings }: Linter, project: ProjectFiles): boolean {
  const text = textIfReadable(path);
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
