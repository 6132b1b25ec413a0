import { FailureAnalysis, isHousekeeping } from '../analysis/flow/can-fail';
import { isShortIf } from '../analysis/flow/conditionals';
import { invokedNames } from '../analysis/names/invoked-names';
import { sourceClosure } from '../analysis/names/libraries';
import { bodyCommands, deferredCode, scriptCommands } from '../analysis/names/test-code';
import type { Scope, Unit } from '../analysis/scope';
import type { ScriptFile } from '../analysis/script-file';
import { commandsIn } from '../parser/traverse';
import type { Command, FunctionDefinition, Statement } from '../parser/tree';
import { firstIndex } from '../support/binary-search';
import { memoize } from '../support/memoize';
import { checkChain } from './amp';
import { checkLoop } from './loop';
import { ALWAYS_TRUE, checkMask } from './mask';
import { forNames, type Found, type Rule } from './rule';

function checkHelperChain(statement: Statement, scope: Scope): Found {
  if (
    scope.statementIndex + 1 === scope.list.statements.length ||
    isShortIf(statement, scope.list)
  ) {
    return;
  }
  if (new FailureAnalysis(scope, null).statementCanFail(statement)) {
    return checkChain(statement, scope);
  }
}

/** Follows calls from the tests of a script and its libraries to the code that they run. */
function findHelpers(script: ScriptFile): Unit[] {
  const { files } = sourceClosure(script);
  const units: Unit[] = [];
  const called = new Set<string>();
  const follow = (file: ScriptFile, commands: readonly Command[]): void => {
    for (const command of commands) {
      if (command.type === 'simple') for (const name of invokedNames(command)) called.add(name);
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
      name === 'test_done' ||
      isHousekeeping(name) ||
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

const commandsOf = memoize(({ body }: FunctionDefinition) => commandsIn(body.statements));

/** A file's functions by name, without those that declare tests and so run outside them. */
const helpersOf = memoize(({ script: { functions, tests } }: ScriptFile) => {
  const helpers = new Map<string, FunctionDefinition[]>();
  for (const definition of functions) {
    const nextTest = tests.at(
      firstIndex(tests, ({ command }) => command.start >= definition.start),
    );
    if (nextTest && nextTest.command.start < definition.end) continue;
    const namesakes = helpers.get(definition.name);
    if (namesakes) namesakes.push(definition);
    else helpers.set(definition.name, [definition]);
  }
  return helpers;
});

export const helper: Rule = {
  name: 'helper',
  isDefault: false,
  summary: "code that a test calls ignores a failure; chain it with '&&' and guard its loops",
  explanation: `Applies \`amp\`, \`loop\` and \`mask\` to the code that tests run outside their bodies: the functions
that a test calls, directly or through others, and the strings given to \`test_when_finished\`,
\`test_atexit\` and \`test_lazy_prereq\`. A finding in a sourced library is reported there, once, unless the
library lies in another part of the project's tree, as the product's own shell code does.

Statements that cannot fail (\`name=$1\`, \`local x\`, \`shift\`), one-line conditionals
(\`test -n "$x" && option=-x\`) and functions that declare tests are left alone.`,
  bad: `check_entry () {
	frob lookup "$1" >actual
	test_cmp expect actual
}
test_expect_success 'finds it' 'check_entry x'`,
  good: `check_entry () {
	frob lookup "$1" >actual &&
	test_cmp expect actual
}
test_expect_success 'finds it' 'check_entry x'`,
  runsIn: ['helper'],
  visitors: {
    statement: checkHelperChain,
    loop: checkLoop,
    named: forNames(ALWAYS_TRUE, checkMask),
  },
  findUnits: findHelpers,
};
