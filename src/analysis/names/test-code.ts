import { SHARNESS } from '../../harness/sharness';
import { unquote } from '../../lexer/unquote';
import { TestParser, type ParsedCode } from '../../parser/test-parser';
import { commandsIn } from '../../parser/traverse';
import type { Command } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import type { ScriptFile } from '../script-file';

const parser = new TestParser();

/** Every command outside the file's test bodies. */
export const scriptCommands = memoize(({ script }: ScriptFile) =>
  commandsIn(script.list.statements),
);

/** Every command in the file's test bodies. The walk drops each body, so they are parsed anew. */
export const bodyCommands = memoize(({ script }: ScriptFile): Command[] =>
  script.tests
    .flatMap(({ setup, body }) => [setup, body])
    .flatMap((source) => (source ? commandsIn(parser.parse(source).list.statements) : [])),
);

/** The code that a command such as `test_when_finished` is given. */
export const deferredCode = memoize((command: Command): ParsedCode[] => {
  const first = command.type === 'simple' ? SHARNESS.deferring.get(command.name) : undefined;
  if (command.type !== 'simple' || first === undefined) return [];
  // Further arguments are joined on with spaces; the first holds the command's name at least.
  const word = wordsOf(command).at(first);
  return word ? [parser.parse(unquote(word))] : [];
});
