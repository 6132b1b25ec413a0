import { basename, dirname, join, resolve } from 'node:path';
import { testLikeCalls } from '../analysis/names/test-like-calls';
import { showsSignsOfTests } from '../analysis/names/test-signs';
import type { Analysis } from '../lint/linter';
import { isBareDotT } from './language';
import { scriptsIn, sourcingLines } from './neighbours';

const FUNCTION_DEFINITION = /^[ \t]*(?:function[ \t]+\w|[\w:.-]+[ \t]*\([ \t]*\))/m;
/** Where the scripts that source a library are looked for. */
const NEARBY = ['.', '..', '../..'];

/** Whether a file that a search has turned up is data for the tests, and need not be valid shell. */
export function isFixture({ file, parseErrors }: Analysis): boolean {
  const { path, script, lines, settings } = file;
  const isBare = isBareDotT(path, lines.text);
  if (script.tests.length > 0 || (parseErrors === 0 && !isBare)) return false;
  const hasTests = (text: string): boolean => showsSignsOfTests(text, settings.testFunctions);
  if (hasTests(lines.text) || testLikeCalls(script).length > 0) return false;
  const mayBeLibrary = FUNCTION_DEFINITION.test(lines.text);
  if (isBare && !mayBeLibrary) return true;
  if (someScriptIn(dirname(path), hasTests)) return false;
  return !(mayBeLibrary && isSourced(resolve(path)));
}

function isSourced(path: string): boolean {
  const directory = dirname(path);
  // Sharness loads these by itself, wherever it is installed.
  if (basename(directory) === 'sharness.d') return true;
  const sourcesIt = (text: string): boolean =>
    text.includes(`${basename(directory)}/*.sh`) || sourcingLines(text).includes(basename(path));
  return NEARBY.some((place) => someScriptIn(join(directory, place), sourcesIt));
}

function someScriptIn(directory: string, passes: (text: string) => boolean): boolean {
  for (const { text } of scriptsIn(directory)) if (passes(text)) return true;
  return false;
}
