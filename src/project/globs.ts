// The globs of settings and options, as tests of a path.
import type picomatch from 'picomatch';
import { safeGlob } from '../files/glob';
import { inRealDirectory, realPath } from '../files/real-path';
import { portablePath } from '../support/portable-path';

export type PathTest = (path: string) => boolean;

export function anyOf(tests: readonly PathTest[]): PathTest {
  return tests.length === 1 ? tests[0] : (path) => tests.some((test) => test(path));
}

/** The globs start from `directory`. One that matches a directory takes its contents with it. */
export function matcherFor(globs: readonly string[], directory: string): PathTest {
  if (globs.length === 0) return () => false;
  const matches = compile(globs);
  return (script) => matches(pathFrom(directory, script));
}

/** Like `matcherFor`, but a leading `**` also reaches scripts outside `directory`. */
export function farMatcherFor(globs: readonly string[], directory: string): PathTest {
  const matchesInside = matcherFor(globs, directory);
  const unanchored = globs.filter((glob) => glob.startsWith('**/'));
  if (unanchored.length === 0) return matchesInside;
  const matches = compile(unanchored);
  return (script) =>
    matchesInside(script) || matches(portablePath(script, directory).replace(/^(?:\.\.\/)+/, ''));
}

function compile(globs: readonly string[]): PathTest {
  const patterns = globs
    .map((pattern) => safeGlob(pattern.replace(/\/$/, '')))
    .flatMap((pattern) => [pattern, `${pattern}/**`]);
  const matches = (require('picomatch') as typeof picomatch)(patterns, { dot: true });
  return (path) => matches(path);
}

/** A script that seems to be outside `directory` may be inside, with a symlink on the way to either. */
function pathFrom(directory: string, script: string): string {
  const asGiven = portablePath(script, directory);
  if (!asGiven.startsWith('../')) return asGiven;
  const real = portablePath(inRealDirectory(script), realPath(directory));
  return real.startsWith('../') ? asGiven : real;
}
