import type { Job, Outcome, Task } from '../job';
import { runJobs, type Finished, type PoolResult } from '../pool';
import { workIn } from '../thread-count';
import { userCacheDirectory } from './directory';
import { ResultCache } from './result-cache';
import { Store } from './store';

/** The least work, as `workIn` counts it, that takes longer than to open the cache. */
const WORK_THAT_PAYS = 128 * 1024;

export interface CachedResult extends PoolResult {
  /** How many scripts were not checked again; undefined if no cache was used. */
  readonly hits?: number;
}

/** Like `runJobs`, but checks only what the cache has no result for. */
export async function runWithCache(
  task: Task,
  jobs: readonly Job[],
  threads: number,
  chosenDirectory: string | undefined,
): Promise<CachedResult> {
  // To print every test is to need whole scripts, which are not kept.
  const isWanted = !task.showsAllTests && isWorthCaching(jobs);
  const directory = isWanted ? (chosenDirectory ?? (await userCacheDirectory())) : undefined;
  if (directory === undefined) return runJobs(task, jobs, threads);

  const cache = new ResultCache(new Store(directory));
  const results = new Map<Job, Finished>();
  for (const job of jobs) {
    const outcome = job.isCached ? cache.find(job) : undefined;
    if (outcome && settles(task, outcome)) results.set(job, { outcome, thread: 1 });
  }
  const hits = results.size;
  const misses = jobs.filter((job) => !results.has(job));
  const checked = await runJobs({ ...task, recordsBasis: true }, misses, threads);
  checked.finished.forEach((finished, index) => {
    results.set(misses[index], finished);
    if (misses[index].isCached) cache.keep(misses[index], finished.outcome);
  });
  cache.save();
  return { ...checked, finished: jobs.flatMap((job) => results.get(job) ?? []), hits };
}

function isWorthCaching(jobs: readonly Job[]): boolean {
  const cacheable = jobs.filter(({ isCached }) => isCached);
  return cacheable.some(({ isCached }) => isCached === true) || workIn(cacheable) >= WORK_THAT_PAYS;
}

/** To repair a finding, or to tell whether it is new, takes the script's tree. */
function settles({ action, changes }: Task, { report, libraries }: Outcome): boolean {
  const findings = report?.findings ?? [];
  if (changes) return findings.length === 0 && libraries.length === 0;
  return action === 'lint' || !findings.some(({ fixable }) => fixable);
}
