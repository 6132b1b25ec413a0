// The commands behind wrappers, by name. A command that is no wrapper costs two look-ups.
import type { Harness } from '../../harness/harness';
import type { SimpleCommand, Word } from '../../parser/tree';
import { innermostInvocation, isWrapper, type Invocation } from './invocation';

export { isAssignmentWord } from './invocation';

/** The names of the commands that get to run: `test_must_fail env A=b git log` gives three. */
export function invokedNames(command: SimpleCommand, harness: Harness): string[] {
  if (!isWrapper(command.name, harness)) return [command.name];
  const names: string[] = [];
  let each: Invocation | null = innermostInvocation(command, harness);
  for (; each; each = each.wrapper) names.unshift(each.name);
  return names;
}

/** The command that does the work: `git` in `test_must_fail env A=b git log`. */
export function innermostName(command: SimpleCommand, harness: Harness): string {
  return isWrapper(command.name, harness)
    ? innermostInvocation(command, harness).name
    : command.name;
}

/** The arguments of that command. */
export function innermostArguments(command: SimpleCommand, harness: Harness): readonly Word[] {
  return innermostInvocation(command, harness).words;
}
