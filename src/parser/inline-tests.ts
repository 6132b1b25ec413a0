// The tests of a plain script, which are part of its own code.
import { SOURCING } from '../harness/commands';
import { PLAIN, PLAIN_WORDS } from '../harness/plain';
import { WordNode } from '../lexer/nodes';
import { NONE } from '../lexer/tokens';
import { namelessCommand } from './nameless-command';
import type { Script } from './script-parser';
import type { Test } from './test-calls';
import { bodiesOf, commandsIn, soleCommand } from './traverse';
import type { Command, FunctionDefinition, List, Word } from './tree';
import { argumentsOf } from './words';

/** Gives the script its titled `( )` blocks, or else itself, and the test functions that a runner is left to call. */
export function withInlineTests(script: Script): Script {
  const { list } = script;
  const blocks = titledBlocks(list);
  const isOneTest = blocks.length === 0 && doesAnything(list);
  const whole = isOneTest ? [testOf(list, list.source.start, list.source.end, null)] : [];
  const tests = [...whole, ...blocks, ...testFunctions(script)].sort(
    (one, other) => one.command.start - other.command.start,
  );
  const bodies = tests.flatMap(({ inline, definition }) => inline ?? definition?.body ?? []);
  return { ...script, tests, testBodies: new Set([list, ...bodies]) };
}

/** Whether running the code does more than to define and set things. */
export function doesAnything({ statements }: List): boolean {
  return statements.some(({ last }) => last.commands.some(acts));
}

function acts(command: Command): boolean {
  if (command.type !== 'simple') {
    return command.type === 'expression' || bodiesOf(command).some(doesAnything);
  }
  const { name, nameStart } = command;
  return nameStart >= 0 && !PLAIN.housekeeping.has(name) && !SOURCING.includes(name);
}

function titledBlocks({ statements }: List, found: Test[] = []): Test[] {
  statements.forEach((statement, index) => {
    const { simple, commands } = statement.last;
    if (!simple) {
      for (const body of commands.flatMap(bodiesOf)) titledBlocks(body, found);
      return;
    }
    const next = statements.at(index + 1);
    const block = next && soleCommand(next.links[0]);
    if (block?.type !== 'subshell' || !PLAIN_WORDS.heading.test(simple.name)) return;
    const title = argumentsOf(simple).at(0);
    if (title) found.push(testOf(block.body, statement.start, block.end, title));
  });
  return found;
}

function testFunctions({ list, functions }: Script): Test[] {
  const named = functions.filter(({ functionName: name }) => PLAIN_WORDS.testFunction.test(name));
  if (named.length === 0) return [];
  const called = new Set(
    commandsIn(list.statements).map((command) => (command.type === 'simple' ? command.name : '')),
  );
  return named
    .filter(({ functionName: name }) => !called.has(name))
    .map((definition) => ({
      ...testOf(definition.body, definition.start, definition.end, nameOf(definition)),
      definition,
      inline: null,
    }));
}

function nameOf({ functionName: name, start: from, body: { source } }: FunctionDefinition): Word {
  const start = source.text.indexOf(name, from);
  return new WordNode(source, start, start + name.length);
}

function testOf(list: List, start: number, end: number, title: Word | null): Test {
  const { source, statements } = list;
  return {
    command: namelessCommand(source, start, end, NONE, NONE),
    definition: null,
    inline: list,
    operands: title ? [title] : NONE,
    prerequisite: null,
    title,
    body: source.window(statements.at(0)?.start ?? start, statements.at(-1)?.end ?? end),
    bodyWord: null,
    isHeredoc: false,
    setup: null,
  };
}
