// Questions about a part of the running order, answered without going through its steps.
import { NONE } from '../../lexer/tokens';
import { firstIndex } from '../../support/binary-search';
import { OPEN_END, type Step } from './step';

/** The steps from `start` up to, and without, `end`. A region is one. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export function between(first: Step, second: Step): Range {
  return { start: first.index + 1, end: second.index };
}

export function inOrder(steps: Step[]): Step[] {
  return steps.sort((one, other) => one.index - other.index);
}

/** Of the first step that is not before `index`. `steps` are in running order, here and below. */
export function positionOf(index: number, steps: readonly Step[]): number {
  return firstIndex(steps, (step) => step.index >= index);
}

export function lastStepIn(steps: readonly Step[], { start, end }: Range): Step | undefined {
  const last = positionOf(end, steps) - 1;
  return last >= 0 && steps[last].index >= start ? steps[last] : undefined;
}

export function hasStepIn(steps: readonly Step[] | undefined, range: Range): boolean {
  return lastStepIn(steps ?? NONE, range) !== undefined;
}

export function stepsIn(steps: readonly Step[], { start, end }: Range): Step[] {
  return steps.slice(positionOf(start, steps), positionOf(end, steps));
}

/** All that runs after one of some steps, in its shell. Null stands for code before the first step. */
export class StepsAfter {
  readonly ranges: { start: number; end: number }[] = [];

  constructor(origins: readonly (Step | null)[]) {
    for (const next of origins.map(rangeAfter).sort((one, other) => one.start - other.start)) {
      const last = this.ranges.at(-1);
      if (last && next.start <= last.end) last.end = Math.max(last.end, next.end);
      else this.ranges.push(next);
    }
  }

  contains({ index }: Step): boolean {
    const range = this.ranges.at(firstIndex(this.ranges, ({ end }) => end > index));
    return range !== undefined && range.start <= index;
  }
}

function rangeAfter(origin: Step | null): Range {
  if (!origin) return { start: 0, end: OPEN_END };
  const shell = origin.region.closest('subshell', 'background');
  const start = origin.region.outermostLoop(shell)?.start ?? origin.index + 1;
  return { start, end: shell?.end ?? OPEN_END };
}
