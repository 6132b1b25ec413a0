// Variables whose names are only known when the script runs: `eval`, `export "$name"` and their kin.
import { DECLARATIONS } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { Command, FunctionDefinition } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { addTo } from '../../support/multimap';
import { mayOverlap, patternOf, type Pattern } from '../commands/patterns';
import { commandsOf, findFunction, textOfFunction } from '../names/functions';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { callbacks, functionCalls, functionsBehind, setUpFunctions } from '../order/calls';
import { unseenCalls } from '../order/doubt';
import { evaluatedCode } from '../order/evaluated-code';
import { stepsNamed } from '../order/named-steps';
import { runningOrder } from '../order/running-order';
import type { Step } from '../order/step';
import { Reach } from '../order/stretches';

const ANY_NAME: Pattern = '*';
const STARTS_WITH_SUBSTITUTION = /^"?(?:\$\(|`)/;
/** The variable in `$name=…` or `printf -v "$name"`. */
const HOLDS_A_NAME = /(?<=\$\{?)\w+(?=\}?"?=)|(?<=-v "?\$\{?)\w+/g;
const SETS_BY_NAME =
  /\b(?:eval|read|mapfile|readarray|export|printf -v|(?:declare|local|typeset) -\w*[ng])\b/;

/** Whether code that has run by then may have set any variable at all. */
export function followsUnknownCode(read: Step, file: ScriptFile): boolean {
  return computedSets(file).get(ANY_NAME)?.contains(read) ?? false;
}

/** Whether code that has run by then builds a name like this one, as in `eval "port_$kind=1"`. */
export function followsSetOfSuchName(name: string, read: Step, file: ScriptFile): boolean {
  for (const [pattern, reach] of computedSets(file)) {
    if (pattern !== ANY_NAME && reach.contains(read) && mayOverlap(name, pattern)) return true;
  }
  return false;
}

/** `set_port port` may well do `eval "$1=8080"`. */
export function isHandedOver(name: string, file: ScriptFile): boolean {
  return namesHandedOver(file).has(name);
}

export function handedOverBy(
  step: Step,
  names: readonly string[],
  file: ScriptFile,
): readonly string[] {
  const words = literalArguments(step);
  return names.filter((name) => words.includes(name) && setsByName(step.name, file));
}

const namesHandedOver = perFile((file: ScriptFile): ReadonlySet<string | null> => {
  const calls = stepsNamed((name) => setsByName(name, file), file);
  return new Set([...calls, ...unseenCalls(file)].flatMap(literalArguments));
});

function literalArguments({ command }: Step): readonly (string | null)[] {
  return command.type === 'simple' ? argumentsOf(command).map(literalValue) : NONE;
}

const setsByName = perFileAnd((name: string, file: ScriptFile): boolean =>
  functionsBehind(name, file).some(hasSetByName),
);

const hasSetByName = memoize((definition: FunctionDefinition): boolean =>
  SETS_BY_NAME.test(textOfFunction(definition)),
);

const computedSets = perFile((file: ScriptFile): ReadonlyMap<Pattern, Reach> => {
  const origins = new Map<Pattern, (Step | null)[]>();
  const add = (patterns: readonly Pattern[], origin: Step | null): void => {
    for (const pattern of patterns) addTo(origins, pattern, origin);
  };
  for (const step of stepsNamed(mayComputeNames, file)) {
    add(computedNamesIn(step.command, step.region.caller !== null), step);
  }
  for (const call of runningOrder(file).followedCalls) {
    const definition = findFunction(call.name, file)?.definition;
    add(definition ? keptNamesOf(definition) : NONE, call);
  }
  for (const { steps, functions } of functionCalls(file)) {
    const patterns = [...new Set(functions.flatMap(computedNamesOf))];
    for (const step of patterns.length > 0 ? steps : NONE) add(patterns, step);
  }
  add([...setUpFunctions(file), ...callbacks(file)].flatMap(computedNamesOf), null);
  return new Map(Array.from(origins, ([pattern, steps]) => [pattern, new Reach(steps)]));
});

const computedNamesOf = memoize((definition: FunctionDefinition): Pattern[] => [
  ...commandsOf(definition).flatMap((command) => computedNamesIn(command, true)),
  ...keptNamesOf(definition),
]);

/** As in `name=port_$kind`, where the function goes on to `eval "$name=1"`. */
const keptNamesOf = memoize((definition: FunctionDefinition): readonly Pattern[] => {
  if (!hasSetByName(definition)) return NONE;
  const holders: readonly string[] = textOfFunction(definition).match(HOLDS_A_NAME) ?? NONE;
  return commandsOf(definition)
    .flatMap((each) => (each.type === 'simple' ? [...each.assignments, ...each.specialWords] : []))
    .map((word) => patternOf(word).split('='))
    .filter(([variable, value = '']) => holders.includes(variable) && /\w/.test(value))
    .map(([, value]) => value);
});

function mayComputeNames(command: string): boolean {
  return command === 'eval' || command === 'printf' || DECLARATIONS.includes(command);
}

/** A function that takes a whole name from a variable sets only what its caller spells out. */
function computedNamesIn(command: Command, isInFunction: boolean): readonly Pattern[] {
  if (command.type !== 'simple') return NONE;
  const { name } = command;
  const isEval = name === 'eval';
  if (!isEval && !DECLARATIONS.includes(name) && !textOf(command).startsWith('printf -v')) {
    return NONE;
  }
  const words = argumentsOf(command).slice(0, name === 'printf' ? 2 : undefined);
  const takesOutput = words.some((word) => STARTS_WITH_SUBSTITUTION.test(textOf(word)));
  if (isEval && !evaluatedCode(command) && (takesOutput || !isInFunction)) return [ANY_NAME];
  const names = words
    .map(patternOf)
    .flatMap((text) =>
      isEval ? (text.match(/[\w*]+(?==)/g) ?? []) : (/^[\w*]+(?==|$)/.exec(text) ?? []),
    );
  return names
    .filter((pattern) => pattern.includes('*') || (isEval && isInFunction))
    .map((pattern) => (/\w/.test(pattern) ? pattern : ANY_NAME))
    .filter((pattern) => pattern !== ANY_NAME || !isInFunction || (takesOutput && !isEval));
}
