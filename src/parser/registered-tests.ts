import { textOf } from '../lexer/source';
import { literalValue } from '../lexer/unquote';
import { commandsIn } from './traverse';
import type { List, Word } from './tree';
import { argumentsOf } from './words';

const REGISTER = 'bats_test_function';

/** Makes a test of each function that a `bats_test_function [options] -- name` names. */
export function titleRegisteredTests({ source, statements }: List): void {
  if (!source.text.includes(REGISTER)) return;
  const commands = commandsIn(statements);
  const names = new Map<string | null, Word>();
  for (const command of commands) {
    if (command.type !== 'simple' || command.name !== REGISTER) continue;
    const words = argumentsOf(command);
    const name = words.find((_, index) => index > 0 && textOf(words[index - 1]) === '--');
    if (name) names.set(literalValue(name), name);
  }
  for (const command of commands) {
    if (command.type === 'function') command.title ??= names.get(command.functionName) ?? null;
  }
}
