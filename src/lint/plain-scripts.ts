// Whether a script belongs to a framework, or is a plain script.
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS_WORDS } from '../harness/sharness';
import { textOf } from '../lexer/source';
import { findFunction } from '../model/names/functions';
import type { ScriptFile } from '../model/script-file';
import { goesByExitStatus } from '../model/status/verdict';

const SHARNESS_CALL = /^[ \t]*test_(?:expect_\w+|\w+_success|must_fail|begin_subtest|done)\b/gm;

/** For a script that was read as one for sharness: it declares no test and loads no harness by name. */
export function showsNoFramework(file: ScriptFile): boolean {
  const { tests, sourcings } = file.script;
  const { harness } = file.settings;
  const loads = (name: RegExp): boolean => sourcings.some((each) => name.test(textOf(each)));
  // A plain suite may have a `test-lib.sh` of its own.
  return (
    tests.length === 0 &&
    hasQuotedBodies(harness) &&
    !loads(harness.libraries.stock) &&
    !(loads(SHARNESS_WORDS.harnessFile) && definesSharness(file))
  );
}

export function definesSharness(file: ScriptFile): boolean {
  return findFunction(SHARNESS_WORDS.mainTestFunction, file) !== undefined;
}

/** Whether it calls a function of sharness that nothing in sight defines, as a misspelt test does. */
export function countsOnSharness(file: ScriptFile): boolean {
  const calls = file.text.match(SHARNESS_CALL) ?? [];
  return calls.some((call) => !findFunction(call.trim(), file)) && goesByExitStatus(file);
}
