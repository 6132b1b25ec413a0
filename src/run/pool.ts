import type * as piscina from 'piscina';
import { join } from 'node:path';
import { MAX_FILE_SIZE } from '../files/read';
import { describeError } from '../support/errors';
import { release } from './held-outcome';
import { NOT_CHECKED, type Job, type Outcome, type Task } from './job';
import { drainQueue, UNASSIGNED, type Assignment, type IndexedOutcome } from './queue';
import { threadsThatPay } from './thread-count';

const MEBIBYTE = 1024 * 1024;
/** A script this large could exhaust the heap, which only a worker can do without taking us along. */
const RISKY_SIZE = 4 * MEBIBYTE;
const LARGE_SIZE = MEBIBYTE / 4;
const LARGE_RUN = 16 * MEBIBYTE;
const MAX_THREADS = 64;
/**
 * Node grants a worker at its heap limit a little more, to stop in. The survivors of a young
 * generation as large as Node 24's overrun that, and the whole process aborts.
 */
const YOUNG_GENERATION_MB = 24;

export interface Finished {
  readonly outcome: Outcome;
  /** From 1. */
  readonly thread: number;
}

export interface PoolResult {
  /** In the order of the jobs. */
  readonly finished: readonly Finished[];
  readonly threads: number;
}

/** `requested` below 1 asks for as many threads as pay off. */
export async function runJobs(
  givenTask: Task,
  jobs: readonly Job[],
  requested: number,
): Promise<PoolResult> {
  const totalSize = jobs.reduce((total, { size }) => total + size, 0);
  const isRisky =
    requested !== 1 && jobs.some(({ size }) => size > RISKY_SIZE && size <= MAX_FILE_SIZE);
  const wanted = requested >= 1 ? Math.min(requested, MAX_THREADS) : threadsThatPay(jobs);
  const threads = Math.min(
    wanted,
    isRisky ? jobs.length : Math.max(jobs.length, jobs.length > 0 ? 2 : 1),
  );
  const task = { ...givenTask, isLarge: totalSize > LARGE_RUN };
  if (threads <= 1 && !isRisky) {
    const progress = Int32Array.of(0, UNASSIGNED);
    const done = drainQueue({ task, jobs, progress, thread: 1 });
    return {
      finished: done.map(([, each]) => ({ outcome: release(each), thread: 1 })),
      threads: 1,
    };
  }
  const results = new Map<Job, Finished>();
  // Large ones first, so that the threads end together. The rest stay beside those that share their libraries.
  let left = jobs.toSorted((a, b) => Math.max(b.size, LARGE_SIZE) - Math.max(a.size, LARGE_SIZE));
  // A dead worker's results need another round.
  while (left.length > 0) {
    const shares = await runRound(task, left, threads, !isRisky);
    shares.forEach((done, index) => {
      for (const [jobIndex, outcome] of done) {
        results.set(left[jobIndex], { outcome: release(outcome), thread: index + 1 });
      }
    });
    left = left.filter((job) => !results.has(job));
  }
  return { finished: jobs.flatMap((job) => results.get(job) ?? []), threads };
}

/** Returns each thread's work. If the main thread takes part, it is the first. */
async function runRound(
  task: Task,
  jobs: readonly Job[],
  threads: number,
  mainTakesPart: boolean,
): Promise<IndexedOutcome[][]> {
  const firstWorker = mainTakesPart ? 2 : 1;
  const workers = Math.min(threads - firstWorker + 1, jobs.length);
  const progress = new Int32Array(new SharedArrayBuffer(4 * (threads + 1))).fill(UNASSIGNED);
  // Each worker has a first job set aside, so that a failure to start has a script to name.
  for (let worker = 0; worker < workers; worker++) progress[firstWorker + worker] = worker;
  progress[0] = workers;
  const { Piscina } = require('piscina') as typeof piscina;
  const pool = new Piscina<Assignment, IndexedOutcome[]>({
    filename: join(__dirname, 'worker.js'),
    minThreads: workers,
    maxThreads: workers,
    recordTiming: false,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  });
  // The task of a worker that fails is rejected as well, and reported there.
  pool.on('error', () => undefined);
  const shares = Array.from({ length: workers }, (_, worker) => {
    const thread = firstWorker + worker;
    return pool.run({ task, jobs, progress, thread }).catch((error: unknown): IndexedOutcome[] => {
      const index = Atomics.load(progress, thread);
      const cause = `the thread that was checking it died: ${describeError(error)}`;
      return [[index, { outcome: { ...NOT_CHECKED, error: `${jobs[index].path}: ${cause}` } }]];
    });
  });
  try {
    const own = mainTakesPart ? [drainQueue({ task, jobs, progress, thread: 1 })] : [];
    return [...own, ...(await Promise.all(shares))];
  } finally {
    await pool.destroy();
  }
}
