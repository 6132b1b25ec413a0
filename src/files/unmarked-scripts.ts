// Whether a file that a search has turned up, and whose name tells nothing, is to be checked.
import { basename, dirname, extname, resolve } from 'node:path';
import { BATS_WORDS } from '../harness/bats';
import {
  foreignShellOf,
  hasShellEnding,
  hasShellInterpreter,
  interpreterOf,
  mayBeShell,
  readsAsShell,
} from './language';
import type { ProjectFiles } from './project-files';
import { NO_RUNNER, OUTSIDE_TESTS, type Skip } from './skips';

const DESCRIBES_SHARNESS_TESTS = /^test_description=/m;

/** What the settings for a path say of it. */
export interface PathSettings {
  readonly isIgnored: (path: string) => boolean;
  readonly isCompat: (path: string) => boolean;
  /** By the `scripts` or the `extraScripts` setting. */
  readonly isListed: (path: string) => boolean;
  readonly mayBePlain: (path: string) => boolean;
}

/** Null for a file that is no shell at all. `head` is the start of its text. */
export function classify(
  path: string,
  head: string,
  settings: PathSettings,
  files: ProjectFiles,
): 'bats' | 'shell' | Skip | null {
  if (BATS_WORDS.interpreter.test(head)) return 'bats';
  if (settings.isCompat(path)) return null;
  const foreignShell = foreignShellOf(path, head);
  if (foreignShell) {
    return { reason: `a script for ${foreignShell}`, mayBeTest: settings.mayBePlain(path) };
  }
  const hasInterpreter = interpreterOf(head) !== undefined;
  if (hasInterpreter ? hasShellInterpreter(head) : hasShellEnding(path)) {
    return settings.mayBePlain(path) || DESCRIBES_SHARNESS_TESTS.test(head)
      ? 'shell'
      : OUTSIDE_TESTS;
  }
  if (hasInterpreter || head === '' || basename(path).startsWith('.')) return null;
  if (extname(path) === '' && settings.isListed(path)) return 'shell';
  return settings.mayBePlain(path) ? classifyFragment(path, head, files) : null;
}

/** With no `#!` and no ending, a script is told from data by what runs it. */
export function classifyFragment(
  path: string,
  head: string,
  { directories, loaders, starts }: ProjectFiles,
): 'shell' | Skip | null {
  const hasEnding = extname(path) !== '';
  if (DESCRIBES_SHARNESS_TESTS.test(head)) return 'shell';
  const file = resolve(path);
  if (directories.above(dirname(file)).amongTests.some(loaders.isForSharness)) return null;
  const isShell = readsAsShell(head);
  // `00linear.broken` is a note on the test `00linear`.
  if (hasEnding && (!isShell || directories.has(file.slice(0, -extname(file).length)))) return null;
  const isRun =
    loaders.isNamedByRunner(file) ||
    (mayBeShell(head) && loaders.runnersOf(file).length > 0) ||
    starts.of(file).some(({ options, isCertain }) => options && (isCertain || isShell));
  if (isRun) return 'shell';
  return isShell && !hasEnding ? NO_RUNNER : null;
}
