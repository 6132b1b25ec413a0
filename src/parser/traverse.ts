import { emptyList } from '../lexer/tokens';
import type { Block, Command, Link, List, Statement } from './tree';
import { expandedWords, expandingWords } from './words';

/** The command of a link that is neither a pipeline nor negated. */
export function soleCommand({ negated, isPipeline, last }: Link): Command | null {
  return negated || isPipeline ? null : last;
}

/** The same, if it is a `{ }` or a `( )`. */
export function soleBlock(link: Link): Block | null {
  const command = soleCommand(link);
  return command?.type === 'group' || command?.type === 'subshell' ? command : null;
}

export function linksOf({ statements }: List): Link[] {
  return statements.flatMap(({ links }) => links);
}

/** The lists that make up a compound command or function, without those in its words. */
export function clausesOf(command: Command): readonly List[] {
  switch (command.type) {
    case 'group':
    case 'subshell':
    case 'function':
      return [command.body];
    case 'if':
      return command.branches.flatMap(({ condition, body }) =>
        condition ? [condition, body] : [body],
      );
    case 'loop':
      return command.condition ? [command.condition, command.body] : [command.body];
    case 'case':
      return command.arms;
    default:
      return [];
  }
}

/** The lists whose status may become that of the command: not its conditions, nor a function's body. */
export function bodiesOf(command: Command): readonly List[] {
  if (command.type === 'if') return command.branches.map(({ body }) => body);
  if (command.type === 'loop') return [command.body];
  return command.type === 'function' ? [] : clausesOf(command);
}

/** The clauses of a command, and the substitutions in its words. */
export function nestedLists(command: Command): List[] {
  const lists = [...clausesOf(command)];
  for (const word of expandedWords(command)) {
    for (const { code } of word.expansions) if (code) lists.push(code);
  }
  return lists;
}

type CommandTest = (command: Command) => boolean;

/** Whether the command, or one at any depth in it, passes `test`. */
export function someWithin(command: Command, test: CommandTest): boolean {
  return test(command) || nestedLists(command).some((list) => someInList(list, test));
}

function someInStatement({ links }: Statement, test: CommandTest): boolean {
  return links.some(({ commands }) => commands.some((command) => someWithin(command, test)));
}

export function someInList({ statements }: List, test: CommandTest): boolean {
  return statements.some((statement) => someInStatement(statement, test));
}

/** Every command at any depth. */
export function commandsIn(
  statements: readonly Statement[],
  commands = emptyList<Command>(),
): Command[] {
  // The loops count, because iterators are slow until the JIT has warmed up.
  for (let index = 0; index < statements.length; index++) {
    const { links } = statements[index];
    for (let each = 0; each < links.length; each++) {
      const link = links[each];
      if (link.simple) addCommand(link.simple, commands);
      else link.commands.forEach((command) => addCommand(command, commands));
    }
  }
  return commands;
}

function addCommand(command: Command, commands: Command[]): void {
  commands.push(command);
  if (command.type !== 'simple') {
    clausesOf(command).forEach(({ statements }) => commandsIn(statements, commands));
  }
  const words = expandingWords(command);
  for (let index = 0; index < words.length; index++) {
    words[index].expansions.forEach(({ code }) => code && commandsIn(code.statements, commands));
  }
}
