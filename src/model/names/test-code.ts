import { hasQuotedBodies } from '../../harness/harness';
import { SHARNESS } from '../../harness/sharness';
import { textOf, type Source } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { unquote } from '../../lexer/unquote';
import type { Test } from '../../parser/test-calls';
import { TestParser, type ParsedCode } from '../../parser/test-parser';
import { commandsIn } from '../../parser/traverse';
import type { Command, SimpleCommand } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import type { Unit } from '../scope';
import { perFile, type ScriptFile } from '../script-file';

const INDENTED_SOURCING = /(?:^|[\t ('])(?:\.|source) +["$.]/;

const parser = new TestParser();

/** Every command outside the file's test bodies. */
export const scriptCommands = perFile(({ script }: ScriptFile) =>
  commandsIn(script.list.statements),
);

/** The parsed bodies of the file's tests, each after its set-up code if it has any. */
export const testUnits = perFile((file: ScriptFile): Unit[] => {
  const bodyParser = new TestParser(file.settings.compat);
  const units: Unit[] = [];
  const add = (test: Test, code: Source | null): void => {
    if (!code) return;
    const { list, notes } = bodyParser.parse(code);
    units.push({ kind: 'test', file, list, notes, test });
  };
  const { script } = file;
  // All the code of a plain script or of its library is test code, also outside its tests.
  if (script.testBodies.has(script.list) && script.tests.at(0)?.inline !== script.list) {
    units.push({ kind: 'test', file, list: script.list, notes: null, test: null });
  }
  for (const test of script.tests) {
    const list = test.definition?.body ?? test.inline;
    if (list) {
      units.push({ kind: 'test', file, list, notes: null, test });
    } else {
      add(test, test.setup);
      add(test, test.body);
    }
  }
  return units;
});

/** Every command in the file's test bodies. */
export const bodyCommands = perFile((file: ScriptFile): Command[] =>
  testUnits(file).reduce<Command[]>(
    (commands, { list }) => commandsIn(list.statements, commands),
    [],
  ),
);

/** The commands in quoted bodies that read a library. Few bodies have one, so their text is asked first. */
export function sourcingsInBodies(file: ScriptFile): SimpleCommand[] {
  const { harness } = file.settings;
  if (!hasQuotedBodies(harness) || !INDENTED_SOURCING.test(file.lines.text)) return [];
  return testUnits(file)
    .filter(({ test }) => !test?.body || test.setup || INDENTED_SOURCING.test(textOf(test.body)))
    .flatMap(({ list }) => commandsIn(list.statements))
    .filter(
      (command): command is SimpleCommand =>
        command.type === 'simple' && harness.loaders.has(command.name),
    );
}

/** The code that a command such as `test_when_finished` is given. */
export function deferredCode(command: Command): readonly ParsedCode[] {
  return command.type === 'simple' && SHARNESS.deferring.has(command.name)
    ? parseDeferred(command)
    : NONE;
}

const parseDeferred = memoize((command: SimpleCommand): ParsedCode[] => {
  // Further arguments are joined on with spaces; the first holds the command's name at least.
  const word = wordsOf(command).at(SHARNESS.deferring.get(command.name) ?? 1);
  return word ? [parser.parse(unquote(word))] : [];
});
