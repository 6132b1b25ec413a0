// How many threads a run gets. The table in docs/performance.md is the measurement behind it.
import type * as os from 'node:os';
import type { Job } from './job';

/** Opening a script and setting up its check takes as long as checking this many bytes. */
const WORK_PER_SCRIPT = 1024;
/** A worker starts cold and reads the libraries anew, which a smaller share does not make up for. */
const WORK_PER_THREAD = 1024 * 1024;
/** V8's optimising compiler keeps a second core busy for each thread. The executable has none. */
const CORES_PER_THREAD = process.versions.bun ? 1 : 2;
/** More threads would save little time, and each takes memory. */
const MOST_THREADS = 8;

/** In bytes of script. */
export function workIn(jobs: readonly Pick<Job, 'size'>[]): number {
  return jobs.reduce((total, { size }) => total + size + WORK_PER_SCRIPT, 0);
}

export function threadsThatPay(jobs: readonly Pick<Job, 'size'>[]): number {
  const shares = Math.min(Math.floor(workIn(jobs) / WORK_PER_THREAD), jobs.length, MOST_THREADS);
  if (shares < 2) return 1;
  const cores = (require('node:os') as typeof os).availableParallelism();
  return Math.min(shares, Math.max(1, Math.floor(cores / CORES_PER_THREAD)));
}
