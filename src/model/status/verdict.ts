// How a plain script comes to fail.
import { sourceClosure } from '../names/libraries';
import { perFile, type ScriptFile } from '../script-file';
import { trapWords } from './errexit-reach';
import { setsErrexit } from './shell-options';

export type Verdict = 'set -e' | 'ERR trap' | 'exit status';

export const verdictOf = perFile((file: ScriptFile): Verdict => {
  if (file.settings.plain === 'always' || setsErrexit(file)) return 'set -e';
  const hasTrap = sourceClosure(file).files.some((each) => trapWords(each).includes('ERR'));
  return hasTrap ? 'ERR trap' : 'exit status';
});

/** Whether it is a plain script in which only `exit` and the last command decide. */
export function goesByExitStatus(file: ScriptFile): boolean {
  return file.settings.harness.testForm === 'inline' && verdictOf(file) === 'exit status';
}
