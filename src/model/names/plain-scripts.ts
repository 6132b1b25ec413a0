// Whether a script that was read as one for sharness is a plain test script instead.
import { hasQuotedBodies } from '../../harness/harness';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { textOf } from '../../lexer/source';
import { doesAnything } from '../../parser/inline-tests';
import type { ScriptFile } from '../script-file';
import { isFunctionName } from './libraries';
import { setsErrexit } from '../status/shell-options';

/** The one thing that a script lacks to be a plain test script. */
export type NotPlain = 'set -e' | 'place';

/** All but `set -e`, which may stand in the tests that only a plain script has. */
export function mayBePlainScript(file: ScriptFile): boolean {
  return file.settings.plain !== 'never' && hasNoFramework(file);
}

export function whyNotPlain(file: ScriptFile): NotPlain | undefined {
  const { script, settings } = file;
  if (script.tests.length > 0 || settings.compat || !doesAnything(script.list)) return;
  if (mayBePlainScript(file)) return 'set -e';
  return settings.plain === 'never' && setsErrexit(file) && hasNoFramework(file)
    ? 'place'
    : undefined;
}

function hasNoFramework(file: ScriptFile): boolean {
  return (
    file.script.tests.length === 0 &&
    hasQuotedBodies(file.settings.harness) &&
    !file.script.sourcings.some((each) =>
      file.settings.harness.libraries.stock.test(textOf(each)),
    ) &&
    !isFunctionName(SHARNESS_WORDS.mainTestFunction, file)
  );
}
