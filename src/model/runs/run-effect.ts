import { NONE } from '../../lexer/tokens';
import type { FunctionDefinition } from '../../parser/tree';
import type { Step } from '../order/step';
import { UNKNOWN_RESULT, type Result } from './run-calls';

/** What a step, or a whole function, does with the result of `run`. */
export interface RunEffect {
  /** Whether it may look at the result that was there before it. Printing it is no look. */
  readonly reads: boolean;
  /** The variable that it is sure to judge, if it is a check of that result. */
  readonly judges: string | null;
  /** Whether that check asks for something to be absent, and so passes on nearly any result. */
  readonly isNegative: boolean;
  /** The new result that it may put in place. */
  readonly result: Result | null;
  /** The result's variables that it sets by other means. */
  readonly sets: readonly string[];
  /** Whether it is a check of any kind, or a helper that holds one, or may. */
  readonly checks: 'itself' | 'maybe' | null;
}

/** A function or test, as steps that each have their effect. */
export interface RunTrace {
  readonly definition: FunctionDefinition;
  readonly steps: readonly Step[];
  readonly effects: readonly RunEffect[];
}

export const NO_EFFECT: RunEffect = {
  reads: false,
  judges: null,
  isNegative: false,
  result: null,
  sets: NONE,
  checks: null,
};

export const UNKNOWN_EFFECT = changed(NO_EFFECT, {
  reads: true,
  result: UNKNOWN_RESULT,
  checks: 'maybe',
});

/** A spread would give effects several shapes, and V8 would compile their readers again for each. */
export function changed(effect: RunEffect, changes: Partial<RunEffect>): RunEffect {
  const { reads, judges, isNegative, result, sets, checks } = effect;
  return Object.assign({ reads, judges, isNegative, result, sets, checks }, changes);
}
