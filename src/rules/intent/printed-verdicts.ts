// Scripts that are judged by what they print.
import { PRINTED_VERDICT } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { scriptCommands } from '../../model/names/test-code';
import { followOutput } from '../../model/redirects';
import { perFile, type ScriptFile } from '../../model/script-file';
import type { Place } from '../../model/status/trace';

/** Whether something may go on to read what a statement prints. */
export function isOutputRead({ isCaptured, statement, unit: { file } }: Place): boolean {
  return isCaptured || statement.start > redirectedFrom(file) || file.hasExpectedOutput();
}

/** Where `exec >actual` first stands. `exec > >(tee log)` only makes a log. */
const redirectedFrom = perFile((file: ScriptFile): number => {
  const exec = scriptCommands(file).find(
    (command) =>
      command.type === 'simple' &&
      command.name === 'exec' &&
      followOutput(command, 1) === 'kept' &&
      !/>\(|>&[3-9]|log/i.test(textOf(command)),
  );
  return exec?.start ?? Infinity;
});

/** `not ok` and its kin are for a runner to read. */
export const printsVerdicts = perFile(({ lines }: ScriptFile) => PRINTED_VERDICT.test(lines.text));
