// Which of bats-assert's functions read their input, in the version that a script has.
import { STOCK_ASSERT } from '../../harness/arguments';
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import type { Word } from '../../parser/tree';
import { sourceClosure } from '../../model/names/libraries';
import { perFile, type ScriptFile } from '../../model/script-file';

/** Nobody writes this many checks that never work; they work in the version that is installed. */
const HABIT = 3;

/** For a name that nothing defines, and arguments among which is no `-`. */
export function stockIgnoresInput(
  name: string,
  words: readonly Word[],
  script: ScriptFile,
): boolean {
  const { hasRun, libraries } = script.settings.harness;
  if (!hasRun || !RUN.assertions.has(name)) return false;
  const { files, isComplete } = sourceClosure(script);
  // A library that is not found may have its own function of that name.
  if (!isComplete && !files.some(({ lines }) => libraries.stock.test(lines.text))) return false;
  const lacksText = words.every((word) => textOf(word).startsWith('-'));
  return !(lacksText && STOCK_ASSERT.takesInput.includes(name) && hasEarlyVersion(script));
}

/** Some early versions have no `-`, and read their input whenever they are given no text. */
const hasEarlyVersion = perFile((script: ScriptFile): boolean => {
  const { text } = script.lines;
  if (STOCK_ASSERT.callWithDash.test(text)) return false;
  const source = sourceClosure(script)
    .files.flatMap((file) => findSource(file, script))
    .at(0);
  if (source) return STOCK_ASSERT.earlySource.test(source.lines.text);
  return (text.match(STOCK_ASSERT.bareCall)?.length ?? 0) >= HABIT;
});

function findSource(loader: ScriptFile, script: ScriptFile): readonly ScriptFile[] {
  return loader.script.sourcings.flatMap((command) => {
    const [, base, directory] = STOCK_ASSERT.directory.exec(textOf(command)) ?? [];
    if (!directory) return [];
    return script.load({ path: directory + STOCK_ASSERT.source, hasUnknownBase: !!base }, loader);
  });
}
