// What bats-assert's functions make of their arguments and input, in the version that a script has.
import { STOCK_ASSERT } from '../../harness/bats-assert';
import { textOf } from '../../lexer/source';
import type { Invocation } from '../../model/commands/invocation';
import { findFunction } from '../../model/names/functions';
import { isInAnyFile, sourceClosure } from '../../model/names/libraries';
import type { Scope } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import type { Command } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import type { Flaw } from './check';

/** Nobody writes this many checks that never work; they work in the version that is installed. */
const HABIT = 3;

/** `assert_success frob list`, `refute_output text --partial` */
export function flawOfStockArguments(command: Command, { file }: Scope): Flaw {
  const { name } = command;
  const texts = argumentsOf(command).map(textOf);
  const isSuccess = name === STOCK_ASSERT.success;
  const isDropped = isSuccess
    ? /^[a-z[.][\w./-]*$/.test(texts[0] ?? '')
    : STOCK_ASSERT.matchOption.test(texts.at(-1) ?? '') && /^[^-]/.test(texts.at(-2) ?? '');
  if (!isDropped || !isStock(name, file)) return;
  return isSuccess
    ? `'${name}' judges the last 'run', and does not run this command; put it after a 'run' of its own`
    : `'${name}' ignores an option after its text, and so refuses only that exact text; put the option first`;
}

/** For arguments among which is no `-`. */
export function stockIgnoresInput({ name, words }: Invocation, script: ScriptFile): boolean {
  const mayRead =
    STOCK_ASSERT.takesInput.includes(name) && words.every((word) => textOf(word).startsWith('-'));
  return isStock(name, script) && !(mayRead && hasEarlyVersion(script));
}

function isStock(name: string, script: ScriptFile): boolean {
  const { run, libraries } = script.harness;
  if (!run?.assertions.has(name) || findFunction(name, script)) return false;
  // A library that is not found may have its own function of that name.
  return sourceClosure(script).isComplete || isInAnyFile(libraries.stock, script);
}

/** Some early versions have no `-`, and read their input whenever they are given no text. */
const hasEarlyVersion = perFile((script): boolean => {
  if (STOCK_ASSERT.callWithDash.test(script.text)) return false;
  const [source] = sourceClosure(script).files.flatMap((file) => findSource(file, script));
  if (source) return STOCK_ASSERT.earlySource.test(source.text);
  return (script.text.match(STOCK_ASSERT.bareCall)?.length ?? 0) >= HABIT;
});

function findSource(loader: ScriptFile, script: ScriptFile): readonly ScriptFile[] {
  return loader.script.sourcings.flatMap((command) => {
    const [, base, directory] = STOCK_ASSERT.directory.exec(textOf(command)) ?? [];
    const reference = { path: directory + STOCK_ASSERT.source, hasUnknownBase: !!base };
    return directory ? script.load(reference, loader) : [];
  });
}
