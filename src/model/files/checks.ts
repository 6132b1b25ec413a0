// What part a step plays in its test.
import { FILTERS, GREPS, TESTS } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import type { Word } from '../../parser/tree';
import { operatorOf } from '../../parser/words';
import { readGrepArguments } from '../commands/grep';
import { hasOption } from '../conditionals';
import { followOutput } from '../redirects';
import { innermostArguments } from '../commands/invoked-names';
import type { ScriptFile } from '../script-file';
import type { Step } from '../order/step';

/** The check that a file was written for is looked for among this many steps. */
export const STEPS_TO_A_CHECK = 40;
const ASKS_FOR_ABSENCE = /(?:be|file)_empty$|_not_contains$/;

/** Whether the step is there for its verdict on a file. */
export function isCheck({ name, command, link, region }: Step, { settings }: ScriptFile): boolean {
  if (!isCheckName(name, settings.harness)) return false;
  return (
    !region.closest('condition') &&
    !link.commands.some((each) => followOutput(each, 1) === 'kept') &&
    command.type === 'simple'
  );
}

function isCheckName(name: string, { fileChecks }: Harness): boolean {
  return fileChecks.has(name) || name === 'jq';
}

/** Whether a check asks for something to be absent. */
export function isNegated(step: Step, { settings: { harness } }: ScriptFile): boolean {
  const { name, command } = step;
  const startsWithNot = (): boolean =>
    command.type === 'simple' &&
    textOf(innermostArguments(command, harness).at(0) ?? command) === '!';
  return passesWithoutItsFile(step, harness) || ASKS_FOR_ABSENCE.test(name) || startsWithNot();
}

/** A plain `grep` or comparison, negated, takes a file that is missing for one without the text. */
export function passesWithoutItsFile({ name, command, link }: Step, harness: Harness): boolean {
  if (command.type !== 'simple') return false;
  const isWrapped = name !== command.name && harness.statusChecks.has(command.name);
  if (!link.negated && !isWrapped) return false;
  const isInverted = link.negated || !harness.hasRun || /^\w+ +! /.test(textOf(command));
  return isInverted && (GREPS.includes(name) || harness.comparisons.has(name));
}

/** Whether the step leaves the files that it names as they are. */
export function onlyReads({ name, command }: Step, { settings: { harness } }: ScriptFile): boolean {
  if (name === 'sed') return command.type === 'simple' && !hasOption(command, /^-[a-zA-Z]*i/);
  return (
    harness.fileChecks.has(name) ||
    harness.printers.includes(name) ||
    TESTS.includes(name) ||
    (FILTERS.includes(name) && name !== 'tee')
  );
}

/** The files that a check looks at. */
export function fileOperands({ name, command }: Step, harness: Harness): readonly Word[] {
  if (command.type !== 'simple') return NONE;
  const words = innermostArguments(command, harness).filter(
    (word, index) => index > 0 || textOf(word) !== '!',
  );
  const inputs = command.redirects
    .filter((redirect) => operatorOf(redirect) === '<')
    .map(({ target }) => target);
  if (harness.greps.includes(name)) return [...readGrepArguments(words).files, ...inputs];
  const operands = words.filter((word) => !textOf(word).startsWith('-'));
  return [...operands.slice(harness.comparisons.has(name) ? 0 : name === 'jq' ? 1 : -1), ...inputs];
}
