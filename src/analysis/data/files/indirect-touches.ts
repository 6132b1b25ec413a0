// The ways in which a file may be read or written without its name standing in the step.
import { CHANGES_DIRECTORY, DECLARATIONS } from '../../../harness/commands';
import { textOf } from '../../../lexer/source';
import { NONE, WordFlag } from '../../../lexer/tokens';
import { literalValue } from '../../../lexer/unquote';
import { clausesOf } from '../../../parser/traverse';
import type { Command, FunctionDefinition, List } from '../../../parser/tree';
import { hasGlob, isAssignment } from '../../../parser/words';
import { firstIndex } from '../../../support/binary-search';
import { memoize } from '../../../support/memoize';
import { offsetsOfWord } from '../../../support/whole-words';
import { mayOverlap, patternOf, type Pattern } from '../../arguments/patterns';
import { commandsOf, textOfFunction } from '../../names/functions';
import { perFile, perFileAnd, type ScriptFile } from '../../script-file';
import { functionsBehind, mayBeCallback, unfollowedCalls } from '../order/calls';
import { mayBeUnseenFunction } from '../order/doubt';
import { runningOrder } from '../order/running-order';
import type { Step } from '../order/step';
import {
  textReadsVariable,
  variableIn,
  variableSets,
  variablesSetBy,
} from '../variables/sets-and-reads';
import { operandsOf, touchesOf } from './history';
import { namesInWord } from './names';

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
  const mayTouch = (definition: FunctionDefinition): boolean => functionMayTouch(definition, name);
  const callMayTouch = ([called, steps]: [string, readonly Step[]]): boolean => {
    if (!hasStepIn(steps, stretch)) return false;
    return (
      mayBeUnseenFunction(called, file) ||
      functionsBehind(called, file).some(
        (each) => mayTouch(each) || effectsOf(each).changesDirectory,
      )
    );
  };
  return (
    isNamedByPattern(name, stretch, file) ||
    [...unfollowedCalls(file)].some(callMayTouch) ||
    isInKeptCode(name, stretch, file) ||
    runningOrder(file).functions.some((each) => mayTouch(each) && mayBeCallback(each, file))
  );
}

function isNamedByPattern(name: Pattern, stretch: Stretch, file: ScriptFile): boolean {
  const { after, upTo } = stretch;
  const { steps, tests, loops } = runningOrder(file);
  const fits = (pattern: Pattern): boolean => pattern !== '*' && mayOverlap(name, pattern);
  // A word that could be any file counts in the test at hand, and while a loop over it runs.
  const testEnd = tests.at(firstIndex(tests, ({ end }) => end > after + 1))?.end ?? Infinity;
  for (let index = after + 1; index <= upTo && index < steps.length; index++) {
    const patterns = patternsOf(steps[index], file);
    if (patterns.length === 0) continue;
    if (patterns.some(fits) || (index < testEnd && patterns.includes('*'))) return true;
  }
  return (
    keptPatterns(file).some(fits) ||
    loops.some(
      ({ step, body }) =>
        body.start <= upTo && after < body.end && patternsOf(step, file).includes('*'),
    )
  );
}

/** Whether a step puts its words into a variable, from where they may come back at any time. */
function keepsWords({ command, name }: Step): boolean {
  return (
    (command.type === 'loop' && !command.condition) ||
    isAssignment(command) ||
    DECLARATIONS.includes(name) ||
    name === 'trap' ||
    name === 'set'
  );
}

/** The steps that name a file so. */
export const keepersOf = perFileAnd((name: string, file: ScriptFile): readonly Step[] =>
  stepsMentioning(name, file).filter(keepsWords),
);

/** The steps that name a file in code for later, such as a clean-up. */
export const deferrersOf = perFileAnd((name: string, file: ScriptFile): readonly Step[] =>
  stepsMentioning(name, file).filter((step) => file.settings.harness.deferring.has(step.name)),
);

function stepsMentioning(name: string, file: ScriptFile): Step[] {
  return touchesOf(name, file)
    .filter(({ kind }) => kind === 'mention')
    .map(({ step }) => step);
}

/** Whether the variables that a keeper sets may be read within a stretch. */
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
  const expands = ({ expanding }: Step): boolean =>
    expanding.some((word) => variables.some((each) => textReadsVariable(textOf(word), each)));
  const { steps } = runningOrder(file);
  if (
    steps.slice(stretch.after + 1, stretch.upTo + 1).some(expands) ||
    keepers(file).some(expands)
  ) {
    return true;
  }
  const reads = (definition: FunctionDefinition): boolean =>
    variables.some((each) => textReadsVariable(textOfFunction(definition), each));
  return [...unfollowedCalls(file)].some(
    ([name, calls]) => hasStepIn(calls, stretch) && functionsBehind(name, file).some(reads),
  );
}

function hasStepIn(steps: readonly Step[], { after, upTo }: Stretch): boolean {
  const first = steps.at(firstIndex(steps, ({ index }) => index > after));
  return first !== undefined && first.index <= upTo;
}

function patternsOf(step: Step, file: ScriptFile): readonly Pattern[] {
  // In a function, a word that could be any file is one of the call's arguments, which count there.
  const readsAnyName = (): boolean =>
    file.settings.harness.comparisons.has(step.name) &&
    step.region.caller === null &&
    !hasSpeltOutOperands(step, file);
  return (patternsByStep(file)[step.index] ??= mayHavePattern(step.command)
    ? patternsIn(step.command, readsAnyName())
    : NONE);
}

const patternsByStep = perFile(
  (file: ScriptFile) => new Array<readonly Pattern[] | undefined>(runningOrder(file).steps.length),
);

const keptPatterns = perFile((file: ScriptFile): Pattern[] => [
  ...new Set(keepers(file).flatMap((step) => patternsOf(step, file))),
]);

const keepers = perFile((file: ScriptFile): Step[] => runningOrder(file).steps.filter(keepsWords));

/** Whether each variable in a step only ever holds words that the script spells out, which count where they stand. */
function hasSpeltOutOperands({ command }: Step, file: ScriptFile): boolean {
  const isSpeltOut = (set: Step): boolean => keepsWords(set) && set.expanding.length === 0;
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
  const words =
    command.type === 'simple' && ['echo', 'printf', 'rm'].includes(command.name)
      ? []
      : operandsOf(command);
  return [
    ...words,
    ...command.redirects.filter(({ heredoc }) => !heredoc).map(({ target }) => target),
  ].flatMap((word) => {
    if (!readsAnyName && /^(?:\w+=)?"?\$(?:\w+|\([^]*\))"?$/.test(textOf(word))) return [];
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

function mayHavePattern(command: Command): boolean {
  return command.type !== 'simple' || /[$`*?[{]/.test(textOf(command));
}

/** A here-doc may be a script that runs later, such as a hook. */
function isInKeptCode(name: Pattern, { upTo, keptSince = 0 }: Stretch, file: ScriptFile): boolean {
  return keptCode(file).some(
    ({ step, text }) =>
      keptSince <= step.index && step.index <= upTo && offsetsOfWord(text, name).length > 0,
  );
}

const keptCode = perFile((file: ScriptFile) =>
  runningOrder(file)
    .steps.filter(({ command }) => command.redirects.length > 0)
    .flatMap((step) => {
      const { redirects } = step.command;
      const content = redirects.find(({ heredoc }) => heredoc)?.heredoc?.content;
      if (!content) return [];
      const text = textOf(content);
      const isScript =
        /^\s*#!/.test(text) || redirects.some(({ target }) => SCRIPT_NAME.test(textOf(target)));
      return isScript || step.name !== 'cat' || step.link.commands.length > 1
        ? [{ step, text }]
        : [];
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
    patterns: commands.filter(mayHavePattern).flatMap((command) => patternsIn(command, false)),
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
