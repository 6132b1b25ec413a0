// Questions about a part of the running order, answered without going through its steps.
import { firstIndex } from '../../support/binary-search';
import { OPEN_END, type Step } from './step';

/** The steps after `after`, up to and with `upTo`. */
export interface Stretch {
  readonly after: number;
  readonly upTo: number;
}

export function between(first: Step, second: Step): Stretch {
  return { after: first.index, upTo: second.index - 1 };
}

/** `steps` are in running order, here and below. */
export function lastStepIn(steps: readonly Step[], { after, upTo }: Stretch): Step | undefined {
  const last = firstIndex(steps, ({ index }) => index > upTo) - 1;
  return last >= 0 && steps[last].index > after ? steps[last] : undefined;
}

export function hasStepIn(steps: readonly Step[], stretch: Stretch): boolean {
  return lastStepIn(steps, stretch) !== undefined;
}

export function stepsIn(steps: readonly Step[], { after, upTo }: Stretch): Step[] {
  return steps.slice(
    firstIndex(steps, ({ index }) => index > after),
    firstIndex(steps, ({ index }) => index > upTo),
  );
}

/** All that runs after one of some steps, in its shell. Null stands for code before the first step. */
export class Reach {
  private readonly stretches: { after: number; upTo: number }[] = [];

  constructor(origins: readonly (Step | null)[]) {
    for (const next of origins.map(stretchFrom).sort((one, other) => one.after - other.after)) {
      const last = this.stretches.at(-1);
      if (last && next.after <= last.upTo) last.upTo = Math.max(last.upTo, next.upTo);
      else this.stretches.push({ ...next });
    }
  }

  get isEmpty(): boolean {
    return this.stretches.length === 0;
  }

  contains({ index }: Step): boolean {
    const { stretches } = this;
    const at = firstIndex(stretches, ({ upTo }) => upTo >= index);
    return at < stretches.length && stretches[at].after < index;
  }
}

function stretchFrom(origin: Step | null): Stretch {
  if (!origin) return { after: -1, upTo: OPEN_END };
  const shell = origin.region.closest('subshell', 'background');
  const loop = origin.region.outermostLoop(shell);
  return { after: loop ? loop.start - 1 : origin.index, upTo: (shell?.end ?? OPEN_END) - 1 };
}
