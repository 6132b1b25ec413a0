import { commandsIn } from '../../parser/traverse';
import type { Command, FunctionDefinition } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { addTo } from '../../support/multimap';
import type { Unit } from '../scope';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { commandsOf } from './functions';
import { invokedNames } from '../commands/invoked-names';
import { sourceClosure } from './libraries';
import { bodyCommands, deferredCode, scriptCommands } from './test-code';

/** What some code has others run. */
interface Calls {
  readonly names: Set<string>;
  /** The strings that it gives to `test_when_finished` and its kin. */
  readonly deferred: Unit[];
}

/** Follows calls from the tests of a script and its libraries to the code that they run. */
export function findHelpers(script: ScriptFile): Unit[] {
  const { files } = sourceClosure(script);
  const { harness } = script.settings;
  const deferring = scriptCommands(script).filter((command) => deferredCode(command).length > 0);
  const { names: called, deferred: units } = callsIn(deferring, script);
  const follow = ({ names, deferred }: Calls): void => {
    names.forEach((name) => called.add(name));
    deferred.forEach((unit) => units.push(unit));
  };
  for (const file of files) follow(callsInTests(file));
  // A set's iterator also yields what is added on the way.
  for (const name of called) {
    const file = files.find((candidate) => helpersOf(candidate).has(name));
    if (
      !file ||
      name === harness.done ||
      harness.housekeeping.has(name) ||
      script.settings.exitFunctions.has(name)
    ) {
      continue;
    }
    for (const definition of helpersOf(file).get(name) ?? []) {
      units.push({ kind: 'helper', file, list: definition.body, notes: null, test: null });
      follow(callsInFunction(definition, file));
    }
  }
  return units;
}

const callsInTests = perFile((file: ScriptFile): Calls => callsIn(bodyCommands(file), file));

const callsInFunction = perFileAnd((definition: FunctionDefinition, file: ScriptFile): Calls =>
  callsIn(commandsOf(definition), file),
);

function callsIn(
  commands: readonly Command[],
  file: ScriptFile,
  calls: Calls = { names: new Set(), deferred: [] },
): Calls {
  const { harness } = file.settings;
  for (let index = 0; index < commands.length; index++) {
    const command = commands[index];
    if (command.type !== 'simple') continue;
    calls.names.add(command.name);
    if (harness.wrappers.has(command.name)) {
      for (const name of invokedNames(command, harness)) calls.names.add(name);
    }
    if (!harness.deferring.has(command.name)) continue;
    for (const { list, notes } of deferredCode(command)) {
      calls.deferred.push({ kind: 'helper', file, list, notes, test: null });
      callsIn(commandsIn(list.statements), file, calls);
    }
  }
  return calls;
}

/** A file's functions by name, without those that declare tests and so run outside them. */
const helpersOf = perFile(({ script: { functions, tests } }: ScriptFile) => {
  const helpers = new Map<string, FunctionDefinition[]>();
  for (const definition of functions) {
    const nextTest = tests.at(
      firstIndex(tests, ({ command }) => command.start >= definition.start),
    );
    if (nextTest && nextTest.command.start < definition.end) continue;
    addTo(helpers, definition.functionName, definition);
  }
  return helpers;
});
