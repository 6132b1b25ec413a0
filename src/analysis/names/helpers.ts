import { SHARNESS_WORDS } from '../../harness/sharness';
import { commandsIn } from '../../parser/traverse';
import type { Command, FunctionDefinition } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { addTo } from '../../support/multimap';
import type { Unit } from '../scope';
import { perFile, type ScriptFile } from '../script-file';
import { commandsOf } from './functions';
import { invokedNames } from './invoked-names';
import { sourceClosure } from './libraries';
import { bodyCommands, deferredCode, scriptCommands } from './test-code';

/** Follows calls from the tests of a script and its libraries to the code that they run. */
export function findHelpers(script: ScriptFile): Unit[] {
  const { files } = sourceClosure(script);
  const { harness } = script.settings;
  const units: Unit[] = [];
  const called = new Set<string>();
  const follow = (file: ScriptFile, commands: readonly Command[]): void => {
    for (const command of commands) {
      if (command.type !== 'simple') continue;
      called.add(command.name);
      if (harness.wrappers.has(command.name)) {
        for (const name of invokedNames(command, harness)) called.add(name);
      }
      if (!harness.deferring.has(command.name)) continue;
      for (const { list, notes } of deferredCode(command)) {
        units.push({ kind: 'helper', file, list, notes, test: null });
        follow(file, commandsIn(list.statements));
      }
    }
  };
  follow(
    script,
    scriptCommands(script).filter((command) => deferredCode(command).length > 0),
  );
  for (const file of files) follow(file, bodyCommands(file));
  // A set's iterator also yields what is added on the way.
  for (const name of called) {
    const file = files.find((candidate) => helpersOf(candidate).has(name));
    if (
      !file ||
      name === SHARNESS_WORDS.done ||
      harness.housekeeping.has(name) ||
      script.settings.exitFunctions.has(name)
    ) {
      continue;
    }
    for (const definition of helpersOf(file).get(name) ?? []) {
      units.push({ kind: 'helper', file, list: definition.body, notes: null, test: null });
      follow(file, commandsOf(definition));
    }
  }
  return units;
}

/** A file's functions by name, without those that declare tests and so run outside them. */
const helpersOf = perFile(({ script: { functions, tests } }: ScriptFile) => {
  const helpers = new Map<string, FunctionDefinition[]>();
  for (const definition of functions) {
    const nextTest = tests.at(
      firstIndex(tests, ({ command }) => command.start >= definition.start),
    );
    if (nextTest && nextTest.command.start < definition.end) continue;
    addTo(helpers, definition.name, definition);
  }
  return helpers;
});
