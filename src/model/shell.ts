// Which shell runs a script, as far as that changes what its code does.
import { shellNamedBy, type Shell } from '../lexer/dialect';
import { perFile, type ScriptFile } from './script-file';

export const shellOf = perFile(({ lines, path, settings }: ScriptFile): Shell =>
  settings.harness.testForm === 'function' ? 'bash' : shellNamedBy(lines.text, path),
);
