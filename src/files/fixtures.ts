import { basename, dirname, resolve } from 'node:path';
import { hasInterpreter, hasRunner } from '../model/names/libraries';
import { testLikeCalls } from './test-like-calls';
import { showsSignsOfTests } from './test-signs';
import type { ScriptFile } from '../model/script-file';
import { goesByExitStatus } from '../model/status/verdict';
import { PLAIN } from '../harness/plain';
import { SHARNESS_WORDS } from '../harness/sharness';
import type { Analysis } from '../lint/linter';
import type { Neighbours } from '../lint/neighbours';
import { hasShellEnding, isBareDotT } from './language';

const FUNCTION_DEFINITION = /^[ \t]*(?:function[ \t]+\w|[\w:.-]+[ \t]*\([ \t]*\))/m;

/** Whether a file that a search has turned up may be data for the tests, and need not be valid shell. */
export function isFixture({ file, parseErrors }: Analysis, neighbours: Neighbours): boolean {
  const { path, script, lines, settings } = file;
  const isBare = isBareDotT(path, lines.text);
  if (parseErrors === 0 && !isBare) return false;
  if (settings.harness === PLAIN ? isSurelyRun(file) : script.tests.length > 0) return false;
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

/** A runner's glob also matches notes, which have neither a `#!` line nor an ending. */
function isSurelyRun(file: ScriptFile): boolean {
  if (hasInterpreter(file)) return true;
  return hasShellEnding(file.path) && (!goesByExitStatus(file) || hasRunner(file));
}
