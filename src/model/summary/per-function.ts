import { namesCalledBy, type Callee, type Functions } from '../names/functions';

/**
 * Works an answer out once for a function under one set of libraries. `compute` may ask about the
 * functions that it calls. A call that leads back to its caller gets `inRecursion`, so no answer
 * depends on which was asked for first.
 */
export function perFunction<Answer>(
  compute: (callee: Callee, functions: Functions) => Answer,
  inRecursion: Answer,
): (callee: Callee, functions: Functions) => Answer {
  const answersIn = ({ answers }: Functions): Map<Callee, unknown> =>
    answers.get(compute) ?? (answers.set(compute, new Map()).get(compute) as Map<Callee, unknown>);
  return (callee, functions) => {
    const scopeOf = ({ definition }: Callee): Functions =>
      functions.behind(definition.functionName);
    const answersFor = (each: Callee): Map<Callee, unknown> => answersIn(scopeOf(each));
    const isNew = (each: Callee): boolean => !answersFor(each).has(each);
    for (const cycle of isNew(callee) ? cyclesFrom(callee, functions, isNew) : []) {
      cycle.forEach((each) => answersFor(each).set(each, inRecursion));
      const answers = cycle.map((each) => compute(each, scopeOf(each)));
      cycle.forEach((each, index) => answersFor(each).set(each, answers[index]));
    }
    return answersFor(callee).get(callee) as Answer;
  };
}

/** Groups of functions that call each other, callees first: Gabow's algorithm, with no recursion. */
function cyclesFrom(
  root: Callee,
  functions: Functions,
  isNew: (callee: Callee) => boolean,
): Callee[][] {
  const cycles: Callee[][] = [];
  const open: Callee[] = [];
  const positions = new Map<Callee, number>();
  /** Where each group starts in `open`. */
  const starts: number[] = [];
  /** A number stands for the return from the function at that position. */
  const pending: (Callee | number)[] = [root];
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
      for (const name of namesCalledBy(next.definition, next.file)) {
        const called = functions.find(name);
        if (called && isNew(called)) pending.push(called);
      }
    }
  }
  return cycles;
}
