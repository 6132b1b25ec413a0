// What a step does with the result of Bats's `run`: `$status`, `$output` and their kin.
import { BATS_WORDS } from '../../harness/bats';
import { GREPS, PLAIN_CHECKS, PLAIN_TOOLS } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import type { FunctionDefinition, List, Redirect } from '../../parser/tree';
import { argumentsOf, operatorOf } from '../../parser/words';
import { findFunction, perLibrarySet } from '../names/functions';
import { functionNames } from '../names/libraries';
import { perFile, type ScriptFile } from '../script-file';
import { functionsBehind, hasUnseenCode, isKnownCommand } from './hidden-code';
import { stepsOfFunction } from './running-order';
import type { Step } from './step';
import { declaresLocals, requiredVariableIn, variableIn, variablesSetBy } from './variables';

export interface RunEffect {
  /** Whether it may look at the result that was there before it. Printing it is no look. */
  readonly reads: boolean;
  /** The variable that it is sure to judge, if it is a check of that result. */
  readonly judges: string | null;
  /** Whether it may put a new result in place. */
  readonly runs: boolean;
  /** Whether it leaves that result to its caller, unchecked. */
  readonly leavesResult: boolean;
  /** The checks that it has made of that result. */
  readonly checksMade: readonly string[];
  /** The result's variables that it sets by other means. */
  readonly sets: readonly string[];
  /** Whether it is, or holds, a check of any kind. */
  readonly checks: boolean;
}

const NO_EFFECT: RunEffect = {
  reads: false,
  judges: null,
  runs: false,
  leavesResult: false,
  checksMade: NONE,
  sets: NONE,
  checks: false,
};
const UNKNOWN_EFFECT: RunEffect = { ...NO_EFFECT, reads: true, runs: true, checks: true };

const { resultVariables } = BATS_WORDS;
const RESULT_NAME = new RegExp(`\\b(?:${resultVariables.join('|')})\\b`);

/** A function or test, as steps that each have their effect. */
export interface RunTrace {
  readonly steps: readonly Step[];
  readonly effects: readonly RunEffect[];
}

export function runTrace(definition: FunctionDefinition, file: ScriptFile): RunTrace {
  const known = traces(file);
  let trace = known.get(definition);
  if (!trace) {
    const steps = stepsOfFunction(definition, file);
    // A function that calls itself sees itself as empty.
    known.set(definition, { steps: NONE, effects: NONE });
    trace = { steps, effects: steps.map((step) => effectOf(step, file)) };
    known.set(definition, trace);
  }
  return trace;
}

const traces = perFile(() => new Map<FunctionDefinition, RunTrace>());
const ownEffects = perFile(() => new Map<string, RunEffect>());
const libraryEffects = perLibrarySet(() => new Map<string, RunEffect>());

/** The tests of a Bats file, and its own functions apart from those that clean up. */
export function testsAndHelpers({ script }: ScriptFile): FunctionDefinition[] {
  const tests = script.tests.flatMap(({ definition }) => definition ?? []);
  return [
    ...tests,
    ...script.functions.filter(({ name, title }) => !title && !BATS_WORDS.cleanUpLike.test(name)),
  ];
}

export function isRun({ command }: Step): boolean {
  return command.type === 'simple' && command.name === BATS_WORDS.run;
}

/** The same for `[ "$status" -eq 0 ]` and `[[ $status -eq 0 ]]`. */
export function signatureOf({ command, link }: Step, { source }: List): string {
  const { start, end } = command.type === 'simple' ? command : link;
  return `${link.negated ? '!' : ''}${source.text.slice(start, end).replace(/^test |[\s"{}]|^\[+|\]+$/g, '')}`;
}

function effectOf(step: Step, file: ScriptFile): RunEffect {
  const { command, link, region } = step;
  const name = command.type === 'simple' ? command.name : '';
  const read = resultReadBy(step);
  const assigned = variablesSetBy(command);
  const sets =
    assigned.length > 0 ? assigned.filter((variable) => resultVariables.includes(variable)) : NONE;
  if (command.type === 'simple' && isRun(step)) {
    const options = argumentsOf(command).slice(0, 3).map(textOf);
    const isChecked = options.some(
      (each, index) =>
        BATS_WORDS.checkingOption.test(each) &&
        options.slice(0, index).every((before) => before.startsWith('--')),
    );
    const inner = effectOfCall(step.name, file);
    return {
      ...NO_EFFECT,
      reads: read !== undefined || inner.reads,
      runs: true,
      leavesResult: !isChecked,
      checks: isChecked,
    };
  }
  const called =
    command.type === 'simple' && command.nameStart >= 0 ? effectOfCall(name, file) : NO_EFFECT;
  const isPlainCheck =
    command.type === 'expression' ||
    PLAIN_CHECKS.includes(name) ||
    GREPS.includes(name) ||
    name === 'jq';
  // Most steps add nothing to what they call.
  if (
    !read &&
    !isPlainCheck &&
    sets.length === 0 &&
    !link.negated &&
    name !== 'false' &&
    !region.closest('condition')
  ) {
    return called;
  }
  const isCheck = isPlainCheck || called.checks;
  const judges = called.judges ?? (isCheck && read?.isRequired ? read.name : null);
  return {
    ...called,
    reads: called.reads || read !== undefined,
    judges,
    sets: sets.length > 0 ? [...sets, ...called.sets] : called.sets,
    checks: (isCheck || link.negated || name === 'false') && !region.closest('condition'),
  };
}

export function effectOfCall(name: string, file: ScriptFile): RunEffect {
  let effect = ownEffects(file).get(name);
  if (effect) return effect;
  const isShared = !PLAIN_TOOLS.has(name) && !functionNames(file).has(name) && !hasUnseenCode(file);
  effect = (isShared ? libraryEffects(file).get(name) : undefined) ?? findEffectOfCall(name, file);
  if (isShared) libraryEffects(file).set(name, effect);
  ownEffects(file).set(name, effect);
  return effect;
}

function findEffectOfCall(name: string, file: ScriptFile): RunEffect {
  if (name === 'eval') return UNKNOWN_EFFECT;
  const definition = PLAIN_TOOLS.has(name) ? undefined : findFunction(name, file)?.definition;
  const isNamedAsCheck = BATS_WORDS.checkLike.test(name) || BATS_WORDS.failures.includes(name);
  if (definition) {
    const effect = summarize(runTrace(definition, file), definition.body);
    return { ...effect, checks: effect.checks || isNamedAsCheck };
  }
  const judges = BATS_WORDS.resultAssertions.get(name) ?? null;
  if (judges) return { ...NO_EFFECT, reads: true, judges, checks: true };
  const isUnseen = !isKnownCommand(name, file.settings) && functionsBehind(name, file) === null;
  return isUnseen ? UNKNOWN_EFFECT : { ...NO_EFFECT, checks: isNamedAsCheck };
}

function summarize({ steps, effects }: RunTrace, body: List): RunEffect {
  const isShared = (index: number): boolean =>
    steps[index].region.closest('subshell', 'background') === null;
  const locals = steps
    .filter(({ command }) => declaresLocals(command))
    .flatMap(({ command }) => variablesSetBy(command));
  const firstRun = effects.findIndex(
    ({ runs }, index) => runs && !steps[index].region.closest('branch', 'loop'),
  );
  const before = firstRun < 0 ? effects : effects.slice(0, firstRun + 1);
  const lastRun = effects.findLastIndex(({ runs }, index) => runs && isShared(index));
  const after = effects.slice(lastRun + 1);
  const firstUse = effects.findIndex(
    ({ judges, runs, sets }) => judges !== null || runs || sets.length > 0,
  );
  const isSure =
    firstUse >= 0 &&
    !steps[firstUse].region.closest('branch', 'loop') &&
    !steps.slice(0, firstUse).some(({ name }) => name === 'return');
  const ownChecks = steps
    .slice(lastRun + 1)
    .filter((_, index) => after[index].judges !== null)
    .map((step) => signatureOf(step, body));
  return {
    reads: before.some(({ reads }) => reads),
    judges: isSure ? effects[firstUse].judges : null,
    runs: lastRun >= 0,
    leavesResult:
      lastRun >= 0 && effects[lastRun].leavesResult && !after.some(({ reads }) => reads),
    checksMade: lastRun >= 0 ? [...effects[lastRun].checksMade, ...ownChecks] : NONE,
    sets: effects.flatMap(({ sets }) => sets).filter((variable) => !locals.includes(variable)),
    checks: effects.some(({ checks, reads }) => checks || (reads && lastRun >= 0)),
  };
}

/** The first of the result's variables that a command expands, or names in arithmetic. */
function resultReadBy(step: Step): { name: string; isRequired: boolean } | undefined {
  const { command, expanding } = step;
  for (let index = 0; index < expanding.length; index++) {
    const word = expanding[index];
    for (let inner = 0; inner < word.expansions.length; inner++) {
      const expansion = word.expansions[inner];
      const name =
        expansion.type === 'arithmetic'
          ? RESULT_NAME.exec(textOf({ ...expansion, source: word.source }))?.[0]
          : variableIn(expansion, word);
      if (!name || !resultVariables.includes(name)) continue;
      if (onlyPrints(step)) return;
      const isDefault = word.expansions.some(
        ({ start, end }) => start < expansion.start && expansion.start < end,
      );
      return { name, isRequired: requiredVariableIn(expansion, word) !== null && !isDefault };
    }
  }
  if (command.type !== 'expression') return;
  const text = command.words.map(textOf).join(' ');
  const bare = text.startsWith('((')
    ? RESULT_NAME.exec(text)?.[0]
    : /(?:^| )"?(status)"? -(?:eq|ne|[lg][te]) /.exec(text)?.[1];
  return bare ? { name: bare, isRequired: true } : undefined;
}

/** Whether a step writes to the log, and to no pipe, substitution or file. */
function onlyPrints({ command, region }: Step): boolean {
  if (
    command.type !== 'simple' ||
    !['echo', 'printf', 'cat'].includes(command.name) ||
    region.closest('subshell')
  ) {
    return false;
  }
  const isLog = (redirect: Redirect): boolean =>
    !/^1?>>?$/.test(operatorOf(redirect)) || textOf(redirect.target).startsWith('/dev/');
  return command.redirects.every(isLog) && !textOf(command).startsWith('printf -v');
}
