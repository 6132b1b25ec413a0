import { BATS, BATS_WORDS } from './bats';
import type { Harness } from './harness';
import { PLAIN } from './plain';
import { SHARNESS } from './sharness';

export const HARNESSES: readonly Harness[] = [SHARNESS, BATS, PLAIN];

/**
 * By a script's name or `#!` line. Text that has neither, such as standard input, goes by its tests.
 * Only parsing tells a plain script from one for sharness.
 */
export function harnessFor(path: string, text: string): Harness {
  const { fileName, interpreter, tellTaleLine } = BATS_WORDS;
  if (fileName.test(path) || interpreter.test(text)) return BATS;
  const isNameless = !/\.\w+$/.test(path) && !text.startsWith('#!');
  return isNameless && tellTaleLine.test(text) ? BATS : SHARNESS;
}
