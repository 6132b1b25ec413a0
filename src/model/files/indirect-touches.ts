// The ways in which a file may be read or written without its name standing in the step.
import { CHANGES_DIRECTORY } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { clausesOf } from '../../parser/traverse';
import type { FunctionDefinition, List } from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { addTo } from '../../support/multimap';
import { mayOverlap } from '../commands/patterns';
import { commandsOf, textOfFunction } from '../names/functions';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { callbacks, functionCalls, mayRunWithin } from '../order/calls';
import { unseenCalls } from '../order/doubt';
import { baseName } from '../order/paths';
import { runningOrder } from '../order/running-order';
import type { Step } from '../order/step';
import { hasStepIn, type Stretch } from '../order/stretches';
import { textReadsVariable, variableReaders, variablesSetBy } from '../variables/sets-and-reads';
import { isNamedByPattern, keepsWords, mayMatch, patternsIn } from './file-patterns';
import { touchesOf } from './history';

const COMMENT = /^[ \t]*#.*|[ \t]# [^'"\n]*$/gm;
const SCRIPT_NAME = /\.(?:sh|bash|pl|py|lua|rb)\b|hook|script|[Mm]akefile/;

/** A stretch, for which scripts written before the step `keptSince` are of no concern. */
type Period = Stretch & { readonly keptSince?: number };

/** Whether anything but a plain mention may get at a file within a stretch. Its name may be a pattern. */
export function mayBeTouchedIndirectly(path: string, period: Period, file: ScriptFile): boolean {
  const name = baseName(path);
  const mayTouch = (definition: FunctionDefinition): boolean => functionMayTouch(definition, path);
  const kept = { after: (period.keptSince ?? 0) - 1, upTo: period.upTo };
  return (
    functionCalls(file).some(
      ({ steps, functions }) => hasStepIn(steps, period) && functions.some(mayTouch),
    ) ||
    isNamedByPattern(path, period, file) ||
    hasStepIn(keptCode(file).get(name) ?? NONE, kept) ||
    hasStepIn(unseenCalls(file), period) ||
    callbacks(file).some((each) => mayTouch(each) && mayRunWithin(each, period, file))
  );
}

/** Whether a function that the running order does not follow may change the directory within a stretch. */
export function mayLeaveDirectory(stretch: Stretch, file: ScriptFile): boolean {
  return hasStepIn(callsThatMove(file), stretch);
}

const callsThatMove = perFile((file: ScriptFile): Step[] =>
  functionCalls(file)
    .filter(({ functions }) => functions.some((each) => effectsOf(each).changesDirectory))
    .flatMap(({ steps }) => steps)
    .sort((one, other) => one.index - other.index),
);

/** The steps that put a file's name into a variable. */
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
  const isExpanded = (variable: string): boolean => {
    const readers = variableReaders(file).get(variable) ?? NONE;
    return hasStepIn(readers, stretch) || readers.some(keepsWords);
  };
  const reads = (definition: FunctionDefinition): boolean =>
    variables.some((each) => textReadsVariable(textOfFunction(definition), each));
  return (
    variables.some(isExpanded) ||
    functionCalls(file).some(
      ({ steps, functions }) => hasStepIn(steps, stretch) && functions.some(reads),
    )
  );
}

/** By each word in it, the steps with a here-doc that may be a script for later, such as a hook. */
const keptCode = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const steps = new Map<string, Step[]>();
  for (const step of runningOrder(file).heredocSteps) {
    const { redirects } = step.command;
    const content = redirects.find(({ heredoc }) => heredoc)?.heredoc?.content;
    if (!content) continue;
    const text = textOf(content);
    const isScript =
      /^\s*#!/.test(text) || redirects.some(({ target }) => SCRIPT_NAME.test(textOf(target)));
    if (!isScript && step.name === 'cat' && step.link.commands.length === 1) continue;
    const words = [...(text.match(/[\w.+-]*\w/g) ?? []), ...(text.match(/\w+/g) ?? [])];
    for (const word of new Set(words)) addTo(steps, word, step);
  }
  return steps;
});

function functionMayTouch(definition: FunctionDefinition, path: string): boolean {
  const { names, patterns } = effectsOf(definition);
  const name = baseName(path);
  const isNamed = name.includes('*')
    ? [...names].some((each) => mayOverlap(name, each))
    : names.has(name);
  return isNamed || patterns.some((pattern) => mayMatch(pattern, path));
}

/** What a function does by itself, apart from what it calls and what its arguments name. */
const effectsOf = memoize((definition: FunctionDefinition) => {
  const commands = commandsOf(definition);
  return {
    names: new Set(
      textOfFunction(definition)
        .replace(COMMENT, '')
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
