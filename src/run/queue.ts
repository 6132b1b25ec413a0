import { Checker } from './check';
import type { Job, Task } from './job';
import { pack, type PackedOutcome } from './packing';

/** One thread's share of a run. Threads take jobs from one queue, so none waits for another. */
export interface Assignment {
  readonly task: Task;
  readonly jobs: readonly Job[];
  readonly isLarge: boolean;
  /** Shared: the next job to take, then for each thread the job that it is on. */
  readonly progress: Int32Array;
  /** From 1, so that it is also this thread's index in `progress`. */
  readonly thread: number;
}

export type IndexedOutcome = readonly [index: number, outcome: PackedOutcome];

export const UNASSIGNED = -1;

export function drainQueue(assignment: Assignment): IndexedOutcome[] {
  const { task, jobs, isLarge, progress, thread } = assignment;
  const checker = new Checker(task);
  const done: IndexedOutcome[] = [];
  let index = progress[thread] === UNASSIGNED ? Atomics.add(progress, 0, 1) : progress[thread];
  for (; index < jobs.length; index = Atomics.add(progress, 0, 1)) {
    Atomics.store(progress, thread, index);
    const outcome = checker.check(jobs[index]);
    done.push([index, isLarge ? pack(outcome) : outcome]);
  }
  return done;
}
