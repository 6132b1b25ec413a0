// The ways in which a file may be read or written without its name standing in the step.
import { CHANGES_DIRECTORY, DECLARATIONS } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import { clausesOf } from '../../parser/traverse';
import type { Command, FunctionDefinition, List } from '../../parser/tree';
import { expandingWords, hasGlob, isAssignment } from '../../parser/words';
import { firstIndex } from '../../support/binary-search';
import { memoize } from '../../support/memoize';
import { addTo } from '../../support/multimap';
import { offsetsOfWord } from '../../support/whole-words';
import { commandsOf, textOfFunction } from '../names/functions';
import { perFile, type ScriptFile } from '../script-file';
import { operandsOf } from './file-history';
import { mayOverlap, namesInWord, patternOf, type Pattern } from './file-names';
import { functionsBehind, mayBeCallback, unfollowedCalls } from './hidden-code';
import { runningOrder } from './running-order';
import type { Step } from './step';
import { textReadsVariable, variableIn, variableSets, variablesSetBy } from './variables';

const SCRIPT_NAME = /\.(?:sh|bash|pl|py|lua|rb)\b|hook|script|[Mm]akefile/;

/** The steps after `after`, up to and with `upTo`. */
export interface Stretch {
  readonly after: number;
  readonly upTo: number;
  /** Scripts written before this step are of no concern. */
  readonly keptSince?: number;
}

/** Whether anything but a plain mention may get at the file within a stretch. */
export function mayBeTouchedIndirectly(name: Pattern, stretch: Stretch, file: ScriptFile): boolean {
  for (const [pattern, steps] of stepsByPattern(file)) {
    if (pattern === '*') {
      if (mayMeanAnyFile(steps, stretch, file)) return true;
    } else if (mayOverlap(name, pattern) && (hasStepIn(steps, stretch) || steps.some(keepsWords))) {
      return true;
    }
  }
  if (isInKeptCode(name, stretch, file)) return true;
  const mayTouch = (definition: FunctionDefinition): boolean => functionMayTouch(definition, name);
  if (runningOrder(file).functions.some((each) => mayTouch(each) && mayBeCallback(each, file))) {
    return true;
  }
  for (const [called, steps] of unfollowedCalls(file)) {
    if (!hasStepIn(steps, stretch)) continue;
    const functions = functionsBehind(called, file);
    if (
      !functions ||
      functions.some((each) => mayTouch(each) || effectsOf(each).changesDirectory)
    ) {
      return true;
    }
  }
  return false;
}

/** Whether a step puts its words into a variable, from where they may come back at any time. */
export function keepsWords({ command, name }: Step): boolean {
  return (
    (command.type === 'loop' && !command.condition) ||
    isAssignment(command) ||
    DECLARATIONS.includes(name) ||
    name === 'trap' ||
    name === 'set'
  );
}

/** Whether the variables that such a step sets may be read within a stretch. */
export function mayUseKeptWords(keeper: Step, stretch: Stretch, file: ScriptFile): boolean {
  const variables = variablesSetBy(keeper.command);
  // Any program may read the environment.
  if (
    variables.length === 0 ||
    keeper.name === 'export' ||
    variables.some((each) => /^[A-Z]/.test(each))
  ) {
    return true;
  }
  const expands = ({ command }: Step): boolean =>
    expandingWords(command).some((word) =>
      variables.some((each) => textReadsVariable(textOf(word), each)),
    );
  const { steps } = runningOrder(file);
  if (
    steps.slice(stretch.after + 1, stretch.upTo + 1).some(expands) ||
    steps.filter(keepsWords).some(expands)
  ) {
    return true;
  }
  const reads = (definition: FunctionDefinition): boolean =>
    variables.some((each) => textReadsVariable(textOfFunction(definition), each));
  return [...unfollowedCalls(file)].some(
    ([name, calls]) => hasStepIn(calls, stretch) && functionsBehind(name, file)?.some(reads),
  );
}

function hasStepIn(steps: readonly Step[], { after, upTo }: Stretch): boolean {
  const first = steps.at(firstIndex(steps, ({ index }) => index > after));
  return first !== undefined && first.index <= upTo;
}

/** A word that could be any file counts in the test at hand, and while a loop over it runs. */
function mayMeanAnyFile(
  steps: readonly Step[],
  { after, upTo }: Stretch,
  file: ScriptFile,
): boolean {
  const { tests, loops } = runningOrder(file);
  const testEnd = tests.at(firstIndex(tests, ({ end }) => end > after + 1))?.end ?? Infinity;
  if (hasStepIn(steps, { after, upTo: Math.min(upTo, testEnd - 1) })) return true;
  return loops.some(
    ({ step, body }) => body.start <= upTo && after < body.end && steps.includes(step),
  );
}

const stepsByPattern = perFile((file: ScriptFile): ReadonlyMap<Pattern, readonly Step[]> => {
  const { comparisons } = file.settings.harness;
  const patterns = new Map<Pattern, Step[]>();
  for (const step of runningOrder(file).steps) {
    // In a function, such a word is one of the call's arguments, which count there.
    const readsAnyName =
      comparisons.has(step.name) && step.region.caller === null && !hasSpeltOutOperands(step, file);
    for (const pattern of patternsIn(step.command, readsAnyName)) addTo(patterns, pattern, step);
  }
  return patterns;
});

/** Whether each variable in a step only ever holds words that the script spells out, which count where they stand. */
function hasSpeltOutOperands({ command }: Step, file: ScriptFile): boolean {
  const isSpeltOut = (set: Step): boolean =>
    keepsWords(set) && expandingWords(set.command).length === 0;
  return operandsOf(command).every(
    (word) =>
      !(word.flags & WordFlag.Opaque) &&
      word.expansions.every((each) =>
        variableSets(file)
          .get(variableIn(each, word) ?? '')
          ?.every(isSpeltOut),
      ),
  );
}

/** A word that is one expansion could be any file, but is nearly always something else. */
function patternsIn(command: Command, readsAnyName: boolean): Pattern[] {
  if (!/[$`*?[{]/.test(commandText(command))) return [];
  const words =
    command.type === 'simple' && ['echo', 'printf', 'rm'].includes(command.name)
      ? []
      : operandsOf(command);
  return [
    ...words,
    ...command.redirects.filter(({ heredoc }) => !heredoc).map(({ target }) => target),
  ].flatMap((word) => {
    const isGlob = hasGlob(word) && command.type !== 'case' && command.type !== 'expression';
    if (!isGlob && literalValue(word) !== null) return [];
    // `refs/heads/*` is about another directory, and as a rule about no files at all.
    const isAnyName =
      readsAnyName || (isGlob && (command.type === 'loop' || !/\w\//.test(patternOf(word))));
    return namesInWord(word).filter(
      (name) => name.includes('*') && (isAnyName || /[^*]/.test(name)),
    );
  });
}

function commandText(command: Command): string {
  return command.type === 'simple' ? textOf(command) : '$';
}

/** A here-doc may be a script that runs later, such as a hook. */
function isInKeptCode(name: Pattern, { upTo, keptSince = 0 }: Stretch, file: ScriptFile): boolean {
  return keptCode(file).some(
    ({ step, text }) =>
      keptSince <= step.index && step.index <= upTo && offsetsOfWord(text, name).length > 0,
  );
}

const keptCode = perFile((file: ScriptFile) =>
  runningOrder(file).steps.flatMap((step) => {
    const { redirects } = step.command;
    const content = redirects.find(({ heredoc }) => heredoc)?.heredoc?.content;
    if (!content) return [];
    const text = textOf(content);
    const isScript =
      /^\s*#!/.test(text) || redirects.some(({ target }) => SCRIPT_NAME.test(textOf(target)));
    return isScript || step.name !== 'cat' || step.link.commands.length > 1 ? [{ step, text }] : [];
  }),
);

function functionMayTouch(definition: FunctionDefinition, name: Pattern): boolean {
  const { names, patterns } = effectsOf(definition);
  if (name.includes('*')) return [...names, ...patterns].some((each) => mayOverlap(name, each));
  return names.has(name) || patterns.some((pattern) => mayOverlap(name, pattern));
}

/** What a function does by itself, apart from what it calls and what its arguments name. */
const effectsOf = memoize((definition: FunctionDefinition) => {
  const commands = commandsOf(definition);
  return {
    names: new Set(
      textOfFunction(definition)
        .replace(/^[ \t]*#.*/gm, '')
        .match(/(?<![\w.+$-])[\w.+-]+/g),
    ),
    patterns: commands.flatMap((command) => patternsIn(command, false)),
    changesDirectory: leavesDirectory(definition.body),
  };
});

function leavesDirectory({ statements }: List): boolean {
  return statements.some(({ links }) =>
    links.some(({ commands: [command] }) =>
      command.type === 'simple'
        ? CHANGES_DIRECTORY.includes(command.name)
        : command.type !== 'subshell' && clausesOf(command).some(leavesDirectory),
    ),
  );
}
