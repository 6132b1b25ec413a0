import { Checker } from './check';
import { holdPacked, type HeldOutcome } from './held-outcome';
import type { Job, Task } from './job';

/** A script this large is taken first, so that the threads end together. */
const LARGE_SIZE = 256 * 1024;
const FREE = 0;
const TAKEN = 1;

/** One thread's part in a run. */
export interface Assignment {
  readonly task: Task;
  readonly jobs: readonly Job[];
  /** Shared: for each job, whether a thread has taken it. */
  readonly claims: Uint8Array;
  /** Shared: the index of the job that this thread is on, which it has taken already. */
  readonly current: Int32Array;
}

export type IndexedOutcome = readonly [index: number, outcome: HeldOutcome];

/**
 * Gives each thread a first job, far from those of the others. Neighbouring scripts load the same
 * libraries, which only the threads that get there have to read.
 */
export function assign(task: Task, jobs: readonly Job[], threads: number): Assignment[] {
  const claims = new Uint8Array(new SharedArrayBuffer(jobs.length));
  return Array.from({ length: threads }, (_, thread) => {
    const current = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    current[0] = Math.floor((thread * jobs.length) / threads);
    claims[current[0]] = TAKEN;
    return { task, jobs, claims, current };
  });
}

/** Goes on from its first job through all that are still free, so that no thread waits for another. */
export function drainQueue({ task, jobs, claims, current }: Assignment): IndexedOutcome[] {
  const checker = new Checker(task);
  const done: IndexedOutcome[] = [];
  const check = (index: number): void => {
    Atomics.store(current, 0, index);
    const outcome = checker.check(jobs[index]);
    done.push([index, task.isLarge ? holdPacked(outcome) : { outcome }]);
  };
  const checkIfFree = (index: number): void => {
    if (Atomics.exchange(claims, index, TAKEN) === FREE) check(index);
  };
  const first = current[0];
  check(first);
  jobs.forEach(({ size }, index) => size > LARGE_SIZE && checkIfFree(index));
  for (let step = 1; step < jobs.length; step++) checkIfFree((first + step) % jobs.length);
  return done;
}
