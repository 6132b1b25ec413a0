import { textOf } from '../../lexer/source';
import { clausesOf, lastLink } from '../../parser/traverse';
import type { Command, Loop } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { bodyCommands, scriptCommands } from '../names/test-code';
import type { Scope } from '../scope';
import { perFile, type ScriptFile, type Settings } from '../script-file';
import { leaves } from '../jumps';
import { currentStatement } from '../surroundings';

/** A loop with a guard, as a command or at the end of a stage in it. */
export function findGuardedLoop(command: Command, settings: Settings): Loop | undefined {
  if (command.type === 'loop') {
    const links = command.body.statements.map(lastLink);
    return links.some((link) => link.operator === '||' && leaves(link, settings))
      ? command
      : undefined;
  }
  if (command.type !== 'group' && command.type !== 'subshell') return;
  for (const { links } of clausesOf(command)[0].statements) {
    for (const { commands } of links) {
      const loop = findGuardedLoop(commands[commands.length - 1], settings);
      if (loop) return loop;
    }
  }
}

/** Whether the link after the current one looks at `PIPESTATUS`. */
export function readsPipeStatus(scope: Scope): boolean {
  const { list, statementIndex, linkIndex } = scope;
  const next =
    currentStatement(scope).links.at(linkIndex + 1) ??
    list.statements.at(statementIndex + 1)?.links[0];
  return next !== undefined && list.source.text.slice(next.start, next.end).includes('PIPESTATUS');
}

export const setsPipefail = perFile((file: ScriptFile): boolean => {
  if (!file.lines.text.includes('pipefail')) return false;
  return [...scriptCommands(file), ...bodyCommands(file)].some(
    (command) =>
      command.type === 'simple' &&
      command.name === 'set' &&
      / -\w*o pipefail/.test(wordsOf(command).map(textOf).join(' ')),
  );
});
