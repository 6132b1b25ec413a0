import { invokedNames } from '../commands/invoked-names';
import { bodiesOf } from '../../parser/traverse';
import type { Command, List, SimpleCommand } from '../../parser/tree';
import type { Settings } from '../script-file';
import { leaves } from '../jumps';
import { readsStatusFirst, startsByReadingStatus } from './status-reads';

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

/** The name by which the settings or the harness say that a command's status matters, if they do. */
export function nameUnderTest(
  command: SimpleCommand,
  { harness, commands }: Settings,
): string | undefined {
  return invokedNames(command, harness).find(
    (name) =>
      harness.statusChecks.has(name) ||
      commands.has(name) ||
      commands.has(name.slice(name.lastIndexOf('/') + 1)),
  );
}
