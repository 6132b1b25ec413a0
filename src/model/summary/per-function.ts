import type { Functions } from '../names/functions';
import type { Summary } from '.';

type Question<Answer> = (callee: Summary, functions: Functions) => Answer;

/**
 * Works an answer out once for a function under one set of libraries. `compute` may ask about the
 * functions that it calls. A call that leads back to its caller gets `inRecursion`, so no answer
 * depends on which was asked for first.
 */
export function perFunction<Answer>(
  compute: Question<Answer>,
  inRecursion: Answer,
): Question<Answer> {
  return (callee, functions) => {
    const answersFor = ({ name }: Summary): Map<Summary, unknown> => {
      const { answers } = functions.behind(name);
      return (
        answers.get(compute) ??
        (answers.set(compute, new Map()).get(compute) as Map<Summary, unknown>)
      );
    };
    const isNew = (each: Summary): boolean => !answersFor(each).has(each);
    for (const cycle of isNew(callee) ? cyclesFrom(callee, functions, isNew) : []) {
      cycle.forEach((each) => answersFor(each).set(each, inRecursion));
      const answers = cycle.map((each) => compute(each, functions.behind(each.name)));
      cycle.forEach((each, index) => answersFor(each).set(each, answers[index]));
    }
    return answersFor(callee).get(callee) as Answer;
  };
}

/** Groups of functions that call each other, callees first: Gabow's algorithm, with no recursion. */
function cyclesFrom(root: Summary, functions: Functions, isNew: Question<boolean>): Summary[][] {
  const cycles: Summary[][] = [];
  const open: Summary[] = [];
  const positions = new Map<Summary, number>();
  /** Where each group starts in `open`. */
  const starts: number[] = [];
  /** A number stands for the return from the function at that position. */
  const pending: (Summary | number)[] = [root];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'number') {
      if (starts.at(-1) !== next) continue;
      cycles.push(open.splice(starts.pop() ?? 0));
      cycles.at(-1)?.forEach((each) => positions.set(each, Infinity));
    } else if (positions.has(next)) {
      while (starts[starts.length - 1] > (positions.get(next) ?? 0)) starts.pop();
    } else {
      positions.set(next, open.length);
      starts.push(open.length);
      pending.push(open.push(next) - 1);
      for (const name of next.calls) {
        const called = functions.find(name);
        if (called && isNew(called, functions)) pending.push(called);
      }
    }
  }
  return cycles;
}
