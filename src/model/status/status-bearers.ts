import { bodiesOf } from '../../parser/traverse';
import type { Command, List, SimpleCommand } from '../../parser/tree';
import { invokedNames } from '../commands/invoked-names';
import type { Settings } from '../script-file';
import { leaves } from '../jumps';
import { readsStatusFirst, startsByReadingStatus } from './status-reads';

/** The name by which a command is one whose status matters, if it is. */
export function nameUnderTest(command: SimpleCommand, settings: Settings): string | undefined {
  return invokedNames(command, settings.harness).find(
    (name) =>
      settings.harness.statusChecks.has(name) ||
      settings.commands.has(name) ||
      settings.commands.has(name.slice(name.lastIndexOf('/') + 1)),
  );
}

/** The simple commands in a list that have only its status to show for their failure. */
export function statusBearers({ statements }: List, settings: Settings): SimpleCommand[] {
  return statements.flatMap(({ links }, index) => {
    if (startsByReadingStatus(statements.at(index + 1))) return [];
    // What comes before `|| fallback` or `&& rc=$?` is dealt with there.
    const handled = links.findLastIndex(
      (link) =>
        link.operator !== '' &&
        (readsStatusFirst(link) || link.operator === '||') &&
        !leaves(link, settings),
    );
    return links
      .slice(Math.max(handled, 0))
      .flatMap(({ commands }) => bearersOf(commands[commands.length - 1], settings));
  });
}

export function bearersOf(command: Command, settings: Settings): SimpleCommand[] {
  if (command.type === 'simple') return [command];
  return bodiesOf(command).flatMap((list) => statusBearers(list, settings));
}
