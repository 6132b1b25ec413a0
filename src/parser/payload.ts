// What follows the `exit` or `exec` that ends a script may be data, or code in another language.
import type { List, Statement } from './tree';
import { argumentsOf } from './words';

/** The offset from which the shell reads no more, or null. It parses a line at a time. */
export function payloadStart({ source, statements }: List): number | null {
  const last = statements.find(endsScript);
  return last ? source.find('\n', last.end, source.end) : null;
}

function endsScript({ links, terminator, broken }: Statement): boolean {
  const command = links[0].simple;
  if (!command || broken || terminator === '&') return false;
  const hasHeredoc = command.redirects.some(({ heredoc }) => heredoc);
  const leaves =
    command.name === 'exit' || (command.name === 'exec' && argumentsOf(command).length > 0);
  return leaves && !hasHeredoc;
}
