import { loadV8 } from '../lazy';

/** Below this, a run ends before the JIT has done much. */
const WORTHWHILE_SIZE = 1024 * 1024;

/**
 * A whole suite is checked in about the time that V8 takes to optimise the parser, and most of that
 * goes into inlining its functions into one another. With less of it, the fast code arrives in time.
 */
export function tuneJitFor(totalSize: number): void {
  if (totalSize < WORTHWHILE_SIZE) return;
  // This one is only a budget. Others, changed while a function is being optimised, crash V8.
  loadV8().setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
}
