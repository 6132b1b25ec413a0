import { BATS_WORDS } from '../../harness/bats';
import { hasQuotedBodies } from '../../harness/harness';
import { SHARNESS_WORDS } from '../../harness/sharness';
import type { ScriptFile } from '../script-file';
import { isFunctionName } from './libraries';

/** Whether a script that was read as one for sharness has nothing to do with it. */
export function mayBePlainScript(file: ScriptFile): boolean {
  const { script, settings } = file;
  return (
    script.tests.length === 0 &&
    settings.plain !== 'never' &&
    hasQuotedBodies(settings.harness) &&
    !isFunctionName(SHARNESS_WORDS.mainTestFunction, file)
  );
}

/** Goes by the text alone, as a syntax error can hide every test from the parser. */
export function showsSignsOfTests(text: string, testFunctions: ReadonlySet<string>): boolean {
  if (SHARNESS_WORDS.tellTaleLine.test(text) || BATS_WORDS.tellTaleLine.test(text)) return true;
  for (const [, name] of text.matchAll(
    /(?:^|[;&|{] |\b(?:then|do) )[ \t]*([\w:.-]+)[ \t]+[^ (]/gm,
  )) {
    if (testFunctions.has(name)) return true;
  }
  return false;
}
