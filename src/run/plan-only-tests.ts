// Narrows a plan to tests and their libraries, for a hook that names every file of a commit.
import { sourceClosure } from '../model/names/libraries';
import { showsSignsOfTests } from '../model/names/test-signs';
import { textIfReadable } from '../files/directories';
import { isForShell, SCRIPT_NAME } from '../files/find';
import { LibraryFiles } from '../files/libraries';
import { readsAsLibrary } from '../files/library-signs';
import { realPath } from '../files/real-path';
import { BATS_WORDS } from '../harness/bats';
import { LimitError } from '../lexer/limits';
import { Linter } from '../lint/linter';
import type { LibraryText } from '../lint/neighbours';
import { resolveSettings } from '../lint/settings';
import { memoize } from '../support/memoize';
import type { Job } from './job';
import type { Plan } from './plan';

export function planOnlyTests(plan: Plan): Plan {
  const neighbours = new LibraryFiles();
  const readerFor = memoize(
    (layers: Job['layers']) =>
      new Linter({ ...resolveSettings(layers), rules: new Set(), asksCallers: false }, neighbours),
  );
  const belongsToTests = ({ path, layers }: Job): boolean => {
    const text = textIfReadable(path);
    if (BATS_WORDS.fileName.test(path) || BATS_WORDS.interpreter.test(text)) return true;
    const reader = readerFor(layers);
    const liesAmongTests = layers.some(({ mayBePlain }) => mayBePlain);
    const isShell = SCRIPT_NAME.test(path) || isForShell(path, text);
    if (isShell && (liesAmongTests || showsSignsOfTests(text, reader.settings.testFunctions))) {
      return true;
    }
    if (!readsAsLibrary(path, text)) return false;
    // A script that only mentions `common` does not load `common.nix`.
    const [, ...callers] = neighbours.withCallers(path, true);
    return callers.some((caller) => loads(caller, realPath(path), reader));
  };
  const jobs = plan.jobs.flatMap((job): Job[] => {
    if (job.foundBy !== 'name' || job.input || job.isSpecial) return [job];
    // Nobody has picked it by hand, so it may well be a fixture.
    return belongsToTests(job) ? [{ ...job, foundBy: 'glob' }] : [];
  });
  return { ...plan, jobs };
}

function loads({ path, text }: LibraryText, library: string, reader: Linter): boolean {
  try {
    return sourceClosure(reader.analyze(text, path).file).files.some(
      (each) => each.path === library,
    );
  } catch (error) {
    if (error instanceof LimitError) return false;
    throw error;
  }
}
