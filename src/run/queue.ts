import { Checker } from './check';
import { holdPacked, type HeldOutcome } from './held-outcome';
import type { Job, Task } from './job';

/** One thread's share of a run. Threads take jobs from one queue, so none waits for another. */
export interface Assignment {
  readonly task: Task;
  readonly jobs: readonly Job[];
  /** Shared: the next job to take, then for each thread the job that it is on. */
  readonly progress: Int32Array;
  /** From 1, so that it is also this thread's index in `progress`. */
  readonly thread: number;
}

export type IndexedOutcome = readonly [index: number, outcome: HeldOutcome];

export const UNASSIGNED = -1;

export function drainQueue({ task, jobs, progress, thread }: Assignment): IndexedOutcome[] {
  const checker = new Checker(task);
  const done: IndexedOutcome[] = [];
  let index = progress[thread] === UNASSIGNED ? Atomics.add(progress, 0, 1) : progress[thread];
  for (; index < jobs.length; index = Atomics.add(progress, 0, 1)) {
    Atomics.store(progress, thread, index);
    const outcome = checker.check(jobs[index]);
    done.push([index, task.isLarge ? holdPacked(outcome) : { outcome }]);
  }
  return done;
}
