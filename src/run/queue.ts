import { Checker, type Job, type Outcome, type Task } from './check';

/** One thread's share of a run. Threads take jobs from one queue, so none waits for another. */
export interface Shift {
  readonly task: Task;
  readonly jobs: readonly Job[];
  /** Shared: the next job to take, then for each thread the job that it is on. */
  readonly board: Int32Array;
  /** From 1, so that it is also this thread's place on the board. */
  readonly thread: number;
}

export type Done = readonly [index: number, outcome: Outcome];

export const UNASSIGNED = -1;

export function workShift({ task, jobs, board, thread }: Shift): Done[] {
  const checker = new Checker(task);
  const done: Done[] = [];
  let index = board[thread] === UNASSIGNED ? Atomics.add(board, 0, 1) : board[thread];
  for (; index < jobs.length; index = Atomics.add(board, 0, 1)) {
    Atomics.store(board, thread, index);
    done.push([index, checker.check(jobs[index])]);
  }
  return done;
}
