import { basename, dirname, resolve } from 'node:path';
import { testLikeCalls } from '../model/names/test-like-calls';
import { showsSignsOfTests } from '../model/names/test-signs';
import { SHARNESS_WORDS } from '../harness/sharness';
import type { Analysis } from '../lint/linter';
import type { Neighbours } from '../lint/neighbours';
import { isBareDotT } from './language';

const FUNCTION_DEFINITION = /^[ \t]*(?:function[ \t]+\w|[\w:.-]+[ \t]*\([ \t]*\))/m;

/** Whether a file that a search has turned up is data for the tests, and need not be valid shell. */
export function isFixture({ file, parseErrors }: Analysis, neighbours: Neighbours): boolean {
  const { path, script, lines, settings } = file;
  const isBare = isBareDotT(path, lines.text);
  if (script.tests.length > 0 || (parseErrors === 0 && !isBare)) return false;
  const { testFunctions } = settings;
  if (showsSignsOfTests(lines.text, testFunctions) || testLikeCalls(script).length > 0) {
    return false;
  }
  const mayBeLibrary = FUNCTION_DEFINITION.test(lines.text);
  if (isBare && !mayBeLibrary) return true;
  if (neighbours.hasTestsBeside(path, [...testFunctions])) return false;
  // Sharness loads its extensions by itself, wherever it is installed.
  const isExtension = basename(dirname(resolve(path))) === SHARNESS_WORDS.extensionDirectory;
  return !(mayBeLibrary && (isExtension || neighbours.isSourcedNearby(path)));
}
