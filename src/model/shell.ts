// Which shell runs a script, as far as that changes what its code does.
import { perFile, type ScriptFile } from './script-file';

/** `sh` is also any that is not known. */
export type Shell = 'bash' | 'ksh' | 'sh';

export const shellOf = perFile(({ lines, path, settings }: ScriptFile): Shell => {
  if (settings.harness.testForm === 'function') return 'bash';
  const named = /^\ufeff?#!.*/.exec(lines.text)?.[0] ?? /\.\w+$/.exec(path)?.[0] ?? '';
  if (/\bbash\b/.test(named)) return 'bash';
  return /\bksh(?:93)?\b/.test(named) ? 'ksh' : 'sh';
});
