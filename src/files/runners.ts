// Which scripts may source a file of test code. It goes by their text, which spares parsing whole directories.
import { basename, dirname } from 'node:path';
import { showsSignsOfTests } from '../analysis/names/test-signs';
import { scriptsIn, sourcingLines } from './neighbours';

export interface Runner {
  readonly path: string;
  readonly sourcings: string;
  /** Its words, if it sources a file by a computed name. */
  readonly words: ReadonlySet<string> | null;
}

/** `. "$file"` and `. suites/$name.sh`, but not `. "$dir/lib.sh"`. */
const COMPUTED_NAME = /(?:^|[ \t;])(?:\.|source)[ \t].*\$[^/\s]*(?:;|[ \t]*(?:$|[|&>#]))/m;

/** None where a framework runs the tests. */
export function possibleRunnersIn(directory: string): Runner[] {
  const runners: Runner[] = [];
  for (const { path, text } of scriptsIn(directory)) {
    if (showsSignsOfTests(text, new Set())) return [];
    const sourcings = sourcingLines(text);
    const words = COMPUTED_NAME.test(sourcings) ? new Set(text.match(/[\w-]+/g)) : null;
    if (sourcings !== '') runners.push({ path, sourcings, words });
  }
  return runners;
}

export function maySource({ path, sourcings, words }: Runner, file: string): boolean {
  if (path === file) return false;
  if (sourcings.split(/[\s/"';]/).includes(basename(file))) return true;
  return words !== null && (dirname(path) === dirname(file) || words.has(basename(dirname(file))));
}
