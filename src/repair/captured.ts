// Code whose output is kept by what surrounds it or calls it, as in `{ a; b; } >actual`.
import { keepsOutput } from '../model/redirects';
import { perFile, type ScriptFile } from '../model/script-file';
import { clausesOf, nestedLists } from '../parser/traverse';
import type { Command, List } from '../parser/tree';

export function isCaptured(list: List, file: ScriptFile): boolean {
  return capturedLists(file).has(list);
}

const capturedLists = perFile(({ script }: ScriptFile): ReadonlySet<List> => {
  const bodies = new Map(script.functions.map(({ functionName: name, body }) => [name, body]));
  const captured = new Set<List>();
  const pending: [List, boolean][] = [[script.list, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [list, isInCapture] = next;
    if (captured.has(list)) continue;
    if (isInCapture) captured.add(list);
    for (const { commands } of list.statements.flatMap(({ links }) => links)) {
      for (const [index, command] of commands.entries()) {
        const isKept = isInCapture || isKeptFrom(command, commands.at(index + 1));
        const clauses = clausesOf(command);
        for (const inner of nestedLists(command)) {
          pending.push([inner, isKept || !clauses.includes(inner)]);
        }
        const body = isKept && command.type === 'simple' && bodies.get(command.name);
        if (body) pending.push([body, true]);
      }
    }
  }
  return captured;
});

/** `| tee log` only copies what is shown. */
function isKeptFrom(command: Command, reader: Command | undefined): boolean {
  const isShown = !reader || (reader.type === 'simple' && reader.name === 'tee');
  return !isShown || keepsOutput(command);
}
