import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Analysis } from '../lint';
import { decode } from './encoding';
import { isBareDotT } from './language';
import { sharedReader } from './read';
import { testLikeCalls } from './test-like-calls';
import { showsSignsOfTests } from './test-signs';

const SHELL_FILE = /\.(?:sh|t|bash|bats)$/;
const FUNCTION_DEFINITION = /^[ \t]*(?:function[ \t]+\w|[\w:.-]+[ \t]*\([ \t]*\))/m;
const SOURCING = /(?:^|[ \t;])(?:\.|source)[ \t].*/gm;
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
    text.includes(`${basename(directory)}/*.sh`) ||
    (text.match(SOURCING) ?? []).some((line) => line.includes(basename(path)));
  return NEARBY.some((place) => someScriptIn(join(directory, place), sourcesIt));
}

/** Asks the disk, since a glob may have left the neighbours out of the run. */
function someScriptIn(directory: string, passes: (text: string) => boolean): boolean {
  return namesIn(directory).some(
    (name) => SHELL_FILE.test(name) && passes(textIfReadable(join(directory, name))),
  );
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    return [];
  }
}

function textIfReadable(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() ? decode(sharedReader.readFile(path, stats.size)).text : '';
  } catch {
    return '';
  }
}
