// Whether the script of a job is checked, once its text is at hand.
import { basename } from 'node:path';
import { decode, refuseBareCarriageReturns, type Decoded } from '../files/encoding';
import { isFixture } from '../files/fixtures';
import { foreignShellOf, hasForeignName, otherLanguageOf } from '../files/language';
import { FIXTURE, OUTSIDE_TESTS, UNPARSED, type Skip } from '../files/skips';
import { testLikeCalls } from '../files/test-like-calls';
import { showsSignsOfTests } from '../files/test-signs';
import { PLAIN } from '../harness/plain';
import { Linter, type Analysis } from '../lint/linter';
import type { Neighbours } from '../lint/neighbours';
import { showsNoFramework } from '../lint/plain-scripts';
import { resolveSettings } from '../lint/settings';
import { hasInterpreter } from '../model/names/libraries';
import { shellOf, type ScriptFile } from '../model/script-file';
import { goesByExitStatus } from '../model/status/verdict';
import { doesAnything } from '../parser/inline-tests';
import { call } from '../rules/call';
import { memoize } from '../support/memoize';
import type { Job } from './job';

export type Reading =
  | { readonly is: 'script'; readonly analysis: Analysis; readonly decoded: Decoded }
  /** Such as a helper of Bats tests, which is checked as they call it. */
  | { readonly is: 'library of a framework'; readonly analysis: Analysis }
  | { readonly is: 'other language' | 'data'; readonly skip: Skip };

export function readScript(
  bytes: Buffer,
  job: Job,
  linter: Linter,
  neighbours: Neighbours,
): Reading {
  const { path, foundBy } = job;
  const { testFunctions, compat, plain } = linter.settings;
  // An image is no text, and its name says as much.
  const decoded = decode(
    !compat && bytes.includes(0) && hasForeignName(basename(path)) ? Buffer.of() : bytes,
  );
  const reason = otherLanguageOf(path, decoded.text, testFunctions, compat);
  if (reason) {
    const mayBeTest = plain !== 'never' && foreignShellOf(path, decoded.text) !== undefined;
    return {
      is: 'other language',
      skip: { reason, mayBeTest: mayBeTest && foundBy === 'directory' },
    };
  }
  refuseBareCarriageReturns(decoded.text);
  const analysis = linter.analyze(decoded.text, path, decoded.ascii);
  const { script, settings } = analysis.file;
  if (foundBy === 'content' && settings.harness !== PLAIN && script.tests.length === 0) {
    return { is: 'library of a framework', analysis };
  }
  if (foundBy !== 'name' && isFixture(analysis, neighbours)) {
    return {
      is: 'data',
      skip: settings.harness === PLAIN && analysis.parseErrors > 0 ? UNPARSED : FIXTURE,
    };
  }
  if (foundBy !== 'name' && mayBeOtherDialect(analysis.file)) return { is: 'data', skip: UNPARSED };
  if (foundBy === 'name' || !isOfProduct(analysis, neighbours)) {
    return { is: 'script', analysis, decoded };
  }
  // A test whose function is misspelt looks like any other script.
  const diagnostics = analysis.diagnostics.filter(({ rule }) => rule === call.name);
  return { is: 'script', analysis: { ...analysis, diagnostics }, decoded };
}

/** ksh93 has syntax that we do not parse, and a script without a `#!` line may be for any shell. */
function mayBeOtherDialect(file: ScriptFile): boolean {
  return (
    file.script.notes.problems.length > 0 &&
    (!hasInterpreter(file) || shellOf(file) === 'ksh') &&
    goesByExitStatus(file)
  );
}

/** Asked only of a script with findings, as it reads the directory. */
function isOfProduct({ file, diagnostics, hasCallers }: Analysis, neighbours: Neighbours): boolean {
  const { path, lines, script, settings } = file;
  const { plain, compat, testFunctions } = settings;
  if (diagnostics.length === 0 || hasCallers || plain !== 'never' || compat) return false;
  return (
    showsNoFramework(file) &&
    !showsSignsOfTests(lines.text, testFunctions) &&
    testLikeCalls(script).length === 0 &&
    !neighbours.isAmongSharnessTests(path) &&
    !neighbours.hasTestsBeside(path, [...testFunctions])
  );
}

/** For a script that would be a plain test if it lay elsewhere. */
export function skipByPlace({ file }: Analysis, { foundBy }: Job): Skip | undefined {
  const { plain, compat } = file.settings;
  if (plain !== 'never' || compat || !showsNoFramework(file) || !doesAnything(file.script.list)) {
    return;
  }
  return foundBy === 'name' ? { ...OUTSIDE_TESTS, mayBeTest: true } : OUTSIDE_TESTS;
}

/** Linters that only parse. */
export function readersFor(neighbours: Neighbours): (layers: Job['layers']) => Linter {
  return memoize(
    (layers: Job['layers']) =>
      new Linter({ ...resolveSettings(layers), rules: new Set(), asksCallers: false }, neighbours),
  );
}
