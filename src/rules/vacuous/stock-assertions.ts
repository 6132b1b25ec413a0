// What bats-assert's functions make of their arguments and input, in the version that a script has.
import { STOCK_ASSERT } from '../../harness/bats-assert';
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { findFunction } from '../../model/names/functions';
import { sourceClosure } from '../../model/names/libraries';
import type { Scope } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import type { Flaw } from './check';

/** Nobody writes this many checks that never work; they work in the version that is installed. */
const HABIT = 3;

/** `assert_success frob list`, `refute_output text --partial` */
export function flawOfStockArguments(command: SimpleCommand, { unit }: Scope): Flaw {
  const { name } = command;
  const texts = argumentsOf(command).map(textOf);
  let flaw: Flaw;
  if (name === STOCK_ASSERT.success) {
    flaw = /^[a-z[.][\w./-]*$/.test(texts[0] ?? '')
      ? `'${name}' judges the last 'run', and does not run this command; put it after a 'run' of its own`
      : undefined;
  } else if (
    STOCK_ASSERT.matchOption.test(texts.at(-1) ?? '') &&
    /^[^-]/.test(texts.at(-2) ?? '')
  ) {
    flaw = `'${name}' ignores an option after its text, and so refuses only that exact text; put the option first`;
  }
  return flaw && isStock(name, unit.file) ? flaw : undefined;
}

/** For arguments among which is no `-`. */
export function stockIgnoresInput(
  name: string,
  words: readonly Word[],
  script: ScriptFile,
): boolean {
  const lacksText = words.every((word) => textOf(word).startsWith('-'));
  return (
    isStock(name, script) &&
    !(lacksText && STOCK_ASSERT.takesInput.includes(name) && hasEarlyVersion(script))
  );
}

function isStock(name: string, script: ScriptFile): boolean {
  const { run, libraries } = script.settings.harness;
  if (!run || !RUN.assertions.has(name) || findFunction(name, script)) return false;
  const { files, isComplete } = sourceClosure(script);
  // A library that is not found may have its own function of that name.
  return isComplete || files.some(({ lines }) => libraries.stock.test(lines.text));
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
