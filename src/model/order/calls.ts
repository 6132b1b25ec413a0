// The calls that the running order does not follow: into libraries, and back from them.
import { PLAIN_TOOLS, TIDYING_WORD } from '../../harness/commands';
import { hasQuotedBodies } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { FunctionDefinition } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { reachableFrom } from '../names/functions';
import { isAssignmentWord } from '../commands/invoked-names';
import { functionNames } from '../names/libraries';
import { perFile, perFileAnd, type ScriptFile, type Settings } from '../script-file';
import { stepsByCommand } from './named-steps';
import { runningOrder } from './running-order';
import type { Step } from './step';
import type { Stretch } from './stretches';
import { hasStepIn } from './stretches';

/** Whether a command is one whose effects the harness's tables tell in full. */
export function isKnownCommand(name: string, { harness, testFunctions }: Settings): boolean {
  return (
    PLAIN_TOOLS.has(name) ||
    harness.fileChecks.has(name) ||
    harness.generators.has(name) ||
    harness.questions.includes(name) ||
    harness.housekeeping.has(name) ||
    harness.wrappers.has(name) ||
    harness.loaders.has(name) ||
    testFunctions.has(name) ||
    name === harness.done
  );
}

/** The steps that may call a function which was not followed, by its name. */
export const unfollowedCalls = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const { followedCalls } = runningOrder(file);
  const isUnfollowed = (step: Step): boolean =>
    step.command.type === 'simple' && step.command.nameStart >= 0 && !followedCalls.has(step);
  const calls = new Map<string, Step[]>();
  for (const [name, steps] of stepsByCommand(file)) {
    const unfollowed = isKnownCommand(name, file.settings) ? [] : steps.filter(isUnfollowed);
    if (unfollowed.length > 0) calls.set(name, unfollowed);
  }
  return calls;
});

/** The functions that a call of `name` may run, as far as they can be seen. */
export const functionsBehind = perFileAnd(
  (name: string, file: ScriptFile): readonly FunctionDefinition[] => {
    const { settings } = file;
    const found = reachableFrom(name, file, (each) => isKnownCommand(each, settings));
    // One that a quoted body defines is not among the script's.
    for (const each of runningOrder(file).partlyFollowed) {
      if (each.name === name && !found.includes(each)) found.push(each);
    }
    return found;
  },
);

/** Those of the unfollowed calls that lead to functions which can be seen. */
export const functionCalls = perFile((file: ScriptFile) =>
  Array.from(unfollowedCalls(file), ([name, steps]) => ({
    steps,
    functions: functionsBehind(name, file),
  })).filter(({ functions }) => functions.length > 0),
);

/** What the hooks that a library defines may run before the tests. */
export const setUpFunctions = perFile((file: ScriptFile): readonly FunctionDefinition[] =>
  file.settings.harness.hooks.setUp
    .filter((name) => !functionNames(file).has(name))
    .flatMap((name) => functionsBehind(name, file)),
);

/** Whether a step is in a function that also runs where the running order does not show it. */
export function runsElsewhereToo({ region }: Step, file: ScriptFile): boolean {
  const { partlyFollowed } = runningOrder(file);
  const isUnseen = (name: string): boolean => namesRunUnseen(file).has(name);
  return (
    partlyFollowed.size > 0 &&
    region
      .outwards()
      .some(({ kind, caller }) => kind === 'call' && !!caller && isUnseen(caller.name))
  );
}

const namesRunUnseen = perFile((file: ScriptFile): ReadonlySet<string> => {
  const roots = [...runningOrder(file).partlyFollowed].map(({ name }) => name);
  return new Set([
    ...roots,
    ...roots.flatMap((root) => functionsBehind(root, file)).map(({ name }) => name),
  ]);
});

/** The script's own functions that may also run at times that the running order does not show. */
export const callbacks = perFile((file: ScriptFile): readonly FunctionDefinition[] => {
  const { functions } = runningOrder(file);
  const { beforeFile, beforeEach, afterEach } = file.settings.harness.hooks;
  const helpers = functions.filter(
    ({ name, title }) => !title && ![beforeFile, beforeEach, afterEach].includes(name),
  );
  if (helpers.length === 0) return NONE;
  const mentions = new Map(helpers.map(({ name }) => [name, 0]));
  // Most words are too short to be a helper's name.
  const shortest = helpers.reduce((least, { name }) => Math.min(least, name.length), Infinity);
  const longWord = new RegExp(`(?<![\\w:.-])[\\w:.-]{${shortest - 1},}\\w`, 'g');
  for (const word of file.lines.text.match(longWord) ?? NONE) {
    const count = mentions.get(word);
    if (count !== undefined) mentions.set(word, count + 1);
  }
  return helpers.filter(({ name }) => {
    const sites = new Set(
      stepsByCommand(file)
        .get(name)
        ?.map(({ command }) => command),
    );
    return sites.size === 0 || (mentions.get(name) ?? 0) > sites.size + 1;
  });
});

/** One that declares tests runs only between them, and so at some step of the top level. */
export function mayRunWithin(
  { start, end }: FunctionDefinition,
  stretch: Stretch,
  file: ScriptFile,
): boolean {
  const { tests } = file.script;
  const next = tests.at(firstIndex(tests, ({ command }) => command.start >= start));
  const declaresTests =
    hasQuotedBodies(file.settings.harness) && !!next && next.command.start < end;
  return !declaresTests || stretch.upTo === Infinity || hasStepIn(topLevelCalls(file), stretch);
}

const topLevelCalls = perFile((file: ScriptFile): Step[] => {
  const { steps, followedCalls } = runningOrder(file);
  return steps.filter(
    (step) =>
      !step.region.test &&
      !followedCalls.has(step) &&
      (step.name === 'eval' || runsProgram(step, file)),
  );
});

/** Whether the step runs something that a test may be about, as opposed to a tool or a check. */
export function runsProgram({ name, command }: Step, { settings }: ScriptFile): boolean {
  return (
    command.type === 'simple' &&
    command.nameStart >= 0 &&
    name !== 'eval' &&
    !isKnownCommand(name, settings) &&
    !settings.harness.checkName.test(name)
  );
}

/** The word by which a command says that it tidies up, if it has one. */
export function tidyingWordOf({ command, source }: Step): string | undefined {
  return TIDYING_WORD.exec(source.text.slice(command.start, command.end))?.[0];
}

/** The name of the command that does the work, or else the word that computes it. */
export function programOf({ name, command }: Step): string {
  if (name !== '' || command.type !== 'simple') return name;
  const word = command.specialWords.find(
    (each) => literalValue(each) === null && !isAssignmentWord(each) && !/^"?-/.test(textOf(each)),
  );
  return word ? unquotedText(word).replace(/[{}]/g, '') : '';
}
