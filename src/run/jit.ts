// A whole suite is checked in about the time that V8 takes to optimise the parser. These settings
// bring the fast code forward.
import { loadV8 } from '../lazy';

/** Below this, a run ends before the JIT has done much. */
const WORTHWHILE_SIZE = 1024 * 1024;

/** A later V8 may lack one of the flags, and would say so on stderr. */
const NEWEST_TESTED_NODE = 24;

/** Each is safe to change while a function is being optimised. Others crash V8 then. */
const FLAGS = [
  '--max-inlined-bytecode-size-cumulative=100',
  '--no-turbo-loop-peeling',
  // So little survives a collection that waking helpers for it takes longer than doing it.
  '--no-parallel-scavenge',
];

export function tuneJitFor(totalSize: number): void {
  if (totalSize < WORTHWHILE_SIZE || parseInt(process.versions.node) > NEWEST_TESTED_NODE) return;
  const v8 = loadV8();
  for (const flag of FLAGS) v8.setFlagsFromString(flag);
}
