// The last stage of `--fix`. It is the main thread's, where signals can be held off.
import { sharedReader } from '../files/read';
import { realPath } from '../files/real-path';
import { mapUninterrupted } from '../files/signals';
import { replaceFile } from '../files/write';
import { describeError, UsageError } from '../support/errors';
import { Checker } from './check';
import type { Job, Outcome } from './job';
import type { Finished } from './pool';

/** Writes the repaired scripts, and returns what holds afterwards. `finished` parallels `jobs`. */
export async function saveRepairs(
  jobs: readonly Job[],
  finished: readonly Finished[],
): Promise<readonly Finished[]> {
  const pending = [...finished.keys()].filter((index) => finished[index].outcome.rewrite);
  if (pending.length === 0) return finished;
  const outcomes = finished.map(({ outcome }) => outcome);
  await mapUninterrupted(pending, (index) => {
    outcomes[index] = save(jobs[index].path, outcomes[index]);
  });
  const rewritten = new Set(pending.map((index) => realPath(jobs[index].path)));
  const checker = new Checker({ action: 'lint', showsAllTests: false });
  return outcomes.map((outcome, index) => {
    // What a script found in a library is out of date once that library has been repaired.
    const isOutdated = outcome.libraries.some(({ path }) => rewritten.has(path));
    const { libraries } = isOutdated ? checker.check(jobs[index]) : outcome;
    return { ...finished[index], outcome: { ...outcome, libraries } };
  });
}

function save(path: string, { rewrite, ...outcome }: Outcome): Outcome {
  if (!rewrite) return outcome;
  try {
    if (sharedReader.readFile(path).toString('latin1') !== rewrite.before) {
      throw new UsageError('it changed in the meantime');
    }
    replaceFile(path, Buffer.from(rewrite.after, 'latin1'));
    return outcome;
  } catch (error) {
    return {
      ...rewrite.ifUnsaved,
      oldFindings: outcome.oldFindings,
      error: `${path}: not repaired: ${describeError(error)}`,
    };
  }
}
