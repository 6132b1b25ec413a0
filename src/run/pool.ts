import type * as piscina from 'piscina';
import { join } from 'node:path';
import { MAX_FILE_SIZE } from '../files/read';
import { describeError, errorCode } from '../support/errors';
import { release } from './held-outcome';
import { NOT_CHECKED, type Job, type Outcome, type Task } from './job';
import { assign, drainQueue, type Assignment, type IndexedOutcome } from './queue';
import { threadsThatPay } from './thread-count';

const MEBIBYTE = 1024 * 1024;
/** A script this large could exhaust the heap, which only a worker can do without taking us along. */
const RISKY_SIZE = 4 * MEBIBYTE;
const LARGE_RUN = 16 * MEBIBYTE;
const MAX_THREADS = 64;
/**
 * Node grants a worker at its heap limit a little more, to stop in. The survivors of a young
 * generation as large as Node 24's overrun that, and the whole process aborts.
 */
const YOUNG_GENERATION_MB = 24;

type Pool = piscina.Piscina<Assignment, IndexedOutcome[]>;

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
  const results = new Map<Job, Finished>();
  // Workers that nobody has asked for may be refused, as in a sandbox. The main thread then goes on alone.
  const areOptional = requested < 1 && !isRisky;
  // A dead worker's results need another round.
  for (let left = jobs; left.length > 0; left = left.filter((job) => !results.has(job))) {
    const spare = areOptional && left !== jobs ? 0 : threads - 1;
    const workers = Math.min(isRisky ? threads : spare, left.length);
    const mainTakesPart = !isRisky && left.length > workers;
    const assignments = assign(task, left, workers + Number(mainTakesPart));
    const own = mainTakesPart ? assignments.shift() : undefined;
    const others = workers > 0 ? runOnWorkers(assignments, areOptional) : [];
    // The workers start meanwhile.
    const shares = [...(own ? [drainQueue(own)] : []), ...(await others)];
    shares.forEach((done, share) => {
      for (const [index, outcome] of done) {
        results.set(left[index], { outcome: release(outcome), thread: share + 1 });
      }
    });
  }
  return { finished: jobs.flatMap((job) => results.get(job) ?? []), threads };
}

async function runOnWorkers(
  assignments: readonly Assignment[],
  areOptional: boolean,
): Promise<IndexedOutcome[][]> {
  const onFailure = (assignment: Assignment, error: unknown): IndexedOutcome[] =>
    areOptional && errorCode(error) !== 'ERR_WORKER_OUT_OF_MEMORY'
      ? []
      : [deathOf(assignment, error)];
  let pool: Pool | undefined;
  const run = async (assignment: Assignment): Promise<IndexedOutcome[]> => {
    try {
      pool ??= startPool(assignments.length);
      return await pool.run(assignment);
    } catch (error) {
      return onFailure(assignment, error);
    }
  };
  const shares = await Promise.all(assignments.map(run));
  await pool?.destroy();
  return shares;
}

function startPool(workers: number): Pool {
  const { Piscina } = require('piscina') as typeof piscina;
  const pool: Pool = new Piscina({
    filename: join(__dirname, 'worker.js'),
    minThreads: workers,
    maxThreads: workers,
    recordTiming: false,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  });
  // The task of a worker that fails is rejected as well, and reported there.
  pool.on('error', () => undefined);
  return pool;
}

function deathOf({ jobs, current }: Assignment, error: unknown): IndexedOutcome {
  const index = Atomics.load(current, 0);
  const cause = `the thread that was checking it died: ${describeError(error)}`;
  return [index, { outcome: { ...NOT_CHECKED, error: `${jobs[index].path}: ${cause}` } }];
}
