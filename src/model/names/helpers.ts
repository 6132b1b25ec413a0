// The code that tests with quoted bodies run outside those bodies.
import { commandsIn } from '../../parser/traverse';
import type { Command } from '../../parser/tree';
import { indexBy } from '../../support/multimap';
import { invokedNames } from '../commands/invocation';
import { deferredCode } from '../commands/quoted-code';
import { helperUnit, type Unit } from '../scope';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { summariesIn, type Summary } from '../summary';
import { sourceClosure } from './libraries';
import { bodyCommands, scriptCommands } from './test-code';

/** What some code has others run: by name, and as strings for `test_when_finished` and its kin. */
type Calls = { readonly names: Set<string>; readonly deferred: Unit[] };

/** Follows calls from the tests of a script and its libraries to the code that they run. */
export function findHelpers(script: ScriptFile): Unit[] {
  const { files } = sourceClosure(script);
  const { harness, exitFunctions } = script.settings;
  const deferring = scriptCommands(script).filter((each) => deferredCode(each, harness).length > 0);
  const { names: called, deferred: units } = callsIn(deferring, script);
  const follow = ({ names, deferred }: Calls): void => {
    names.forEach((name) => called.add(name));
    deferred.forEach((unit) => units.push(unit));
  };
  for (const file of files) follow(callsInTests(file));
  // A set's iterator also yields what is added on the way.
  for (const name of called) {
    if (name === harness.done || harness.housekeeping.has(name) || exitFunctions.has(name)) {
      continue;
    }
    const file = files.find((candidate) => helpersOf(candidate).has(name));
    for (const helper of (file && helpersOf(file).get(name)) ?? []) {
      units.push(helperUnit(helper.body, helper.file));
      follow(callsInFunction(helper, helper.file));
    }
  }
  return units;
}

const callsInTests = perFile((file) => callsIn(bodyCommands(file), file));
const callsInFunction = perFileAnd(({ commands }: Summary, file) => callsIn(commands, file));

function callsIn(
  commands: readonly Command[],
  file: ScriptFile,
  calls: Calls = { names: new Set(), deferred: [] },
): Calls {
  const { harness } = file;
  for (const command of commands) {
    calls.names.add(command.name);
    if (harness.wrappers.has(command.name)) {
      for (const name of invokedNames(command, harness)) calls.names.add(name);
    }
    for (const { list, notes } of deferredCode(command, harness)) {
      calls.deferred.push(helperUnit(list, file, notes));
      callsIn(commandsIn(list.statements), file, calls);
    }
  }
  return calls;
}

/** A file's functions by name, without those that declare tests and so run outside them. */
const helpersOf = perFile((file) =>
  indexBy(summariesIn(file), ({ name, declaresTests }) => (declaresTests ? [] : [name])),
);
