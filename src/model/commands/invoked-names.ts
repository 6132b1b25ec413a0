// The commands behind wrappers, by name. A command that is no wrapper costs two look-ups.
import type { Harness } from '../../harness/harness';
import type { SimpleCommand } from '../../parser/tree';
import { innermostInvocation, isWrapper } from './invocation';

/** The usual `test_must_fail git log`: a plain name right after the wrapper's. */
const NEXT_NAME = / ([a-z][\w-]*) /y;

/** The names of the commands that get to run: `test_must_fail env A=b git log` gives three. */
export function invokedNames(command: SimpleCommand, harness: Harness): string[] {
  if (!isWrapper(command.name, harness)) return [command.name];
  const innermost = innermostInvocation(command, harness);
  return [innermost, ...innermost.wrappers].map(({ name }) => name).reverse();
}

/** The command that does the work: `git` in `test_must_fail env A=b git log`. */
export function innermostName(command: SimpleCommand, harness: Harness): string {
  if (!isWrapper(command.name, harness)) return command.name;
  return plainNameBehind(command, harness) ?? innermostInvocation(command, harness).name;
}

export function plainNameBehind(
  { name, nameEnd, source }: SimpleCommand,
  harness: Harness,
): string | undefined {
  NEXT_NAME.lastIndex = nameEnd;
  const next = harness.statusChecks.get(name) === 0 ? NEXT_NAME.exec(source.text)?.[1] : undefined;
  return next && !isWrapper(next, harness) ? next : undefined;
}
