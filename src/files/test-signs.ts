import { BATS_WORDS } from '../harness/bats';
import { SHARNESS_WORDS } from '../harness/sharness';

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
