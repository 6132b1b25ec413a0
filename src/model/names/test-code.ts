// A file's code, inside and outside its tests.
import { hasQuotedBodies } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { emptyList } from '../../lexer/tokens';
import type { Test } from '../../parser/test-calls';
import { TestParser } from '../../parser/test-parser';
import { commandsIn } from '../../parser/traverse';
import type { Command } from '../../parser/tree';
import type { Unit } from '../scope';
import { perFile, type ScriptFile } from '../script-file';

const INDENTED_SOURCING = /(?:^|[\t ('])(?:\.|source) +["$.]/;

/** Every command outside the file's test bodies. */
export const scriptCommands = perFile(({ script }) => commandsIn(script.list.statements));

/** The parsed bodies of the file's tests, each after its set-up code if it has any. */
export const testUnits = perFile((file): Unit[] => {
  const { script, settings } = file;
  const parser = new TestParser(settings.compat);
  const units: Unit[] = [];
  const add = (test: Test | null, { list, notes }: Pick<Unit, 'list' | 'notes'>): void => {
    units.push({ kind: 'test', file, list, notes, test });
  };
  // All the code of a plain script or of its library is test code, also outside its tests.
  if (script.testBodies.has(script.list) && script.tests.at(0)?.inline !== script.list) {
    add(null, { list: script.list, notes: null });
  }
  for (const test of script.tests) {
    const list = test.definition?.body ?? test.inline;
    if (test.setup) add(test, parser.parse(test.setup));
    if (list) add(test, { list, notes: null });
    else if (test.body) add(test, parser.parse(test.body));
  }
  return units;
});

/** Every command in the file's test bodies. */
export const bodyCommands = perFile((file) =>
  testUnits(file).reduce((all, { list }) => commandsIn(list.statements, all), emptyList<Command>()),
);

/** The commands in quoted bodies that read a library. Few bodies have one, so their text is asked first. */
export function sourcingsInBodies(file: ScriptFile): Command[] {
  if (!hasQuotedBodies(file.harness) || !INDENTED_SOURCING.test(file.text)) return [];
  return testUnits(file)
    .filter(({ test }) => !test?.body || test.setup || INDENTED_SOURCING.test(textOf(test.body)))
    .flatMap(({ list }) => commandsIn(list.statements))
    .filter(({ name }) => file.harness.loaders.has(name));
}
