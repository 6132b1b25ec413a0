// All the code that a script's tests run, and how each function in it is called.
import { isPlain } from '../../harness/harness';
import { CHECK_NAME, CLEAN_UP_NAME, TEST_NAME, TEST_PATH } from '../../harness/wording';
import { textOf, type Span } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { Command } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { innermostName } from '../commands/invocation';
import { runsArguments } from '../commands/wrappers';
import { functionsOf, type Functions } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import { scriptCommands, testUnits } from '../names/test-code';
import { helperUnit, type Unit } from '../scope';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { summariesIn, type Summary } from '../summary';
import { causeOf, NO_OPTIONS, switched } from './options';
import {
  changeByCall,
  errexitIn,
  inherited,
  mayStopAtFailure,
  plainContext,
  Trace,
  type Call,
  type Context,
  type Place,
} from './trace';

/** A library's function. Its findings are kept by its list, so each way to call it has a list of its own. */
export interface LibraryUnit extends Unit {
  trace: Trace;
}

export class Reach {
  /** Those in the script's own file. */
  readonly places: Place[] = [];
  /** The functions that the walk does not reach otherwise. */
  readonly units: Unit[] = [];
  /** The commands that source a file, or whose name is computed. */
  readonly openCalls: Call[] = [];
  readonly topLevel: Trace;
  private readonly functions: Functions;
  private readonly entered = new Set<Summary>();
  /** The first call of each function with `set -e`, and without. A map's iterator also yields what is added on the way. */
  private readonly guarded = new Map<Summary, Context>();
  private readonly unguarded = new Map<Summary, Context>();

  constructor(
    private readonly script: ScriptFile,
    start: Context,
  ) {
    this.functions = functionsOf(script);
    this.topLevel = new Trace(helperUnit(script.script.list, script), start);
    const isItsOwnTest = isPlain(script.harness);
    if (isItsOwnTest) this.follow(this.topLevel);
    else this.followTests();
    this.enterGuarded();
    if (isItsOwnTest && mayStopAtFailure(plainContext(this.topLevel.end))) this.enterUncalled();
    this.enterUnguarded();
    if (isItsOwnTest) this.enterUncalled();
    this.enterUnguarded();
  }

  private followTests(): void {
    const { script, functions } = this;
    const { hooks } = script.harness;
    const start = plainContext(this.topLevel.end);
    const setUp = functions.find(hooks.beforeEach);
    const change = setUp ? changeByCall(setUp, functions) : NO_OPTIONS;
    const span = setUp?.file === script ? setUp.definition : null;
    const context = plainContext(switched(start.options, change, span));
    for (const unit of testUnits(script)) this.follow(new Trace(unit, context));
    for (const name of hooks.setUp) this.call(functions.find(name), start);
  }

  /** A function that runs with `set -e` anywhere is judged by that. */
  private enterGuarded(): void {
    for (const entry of this.guarded) this.enter(...entry);
    this.guarded.clear();
  }

  private enterUnguarded(): void {
    for (const entry of this.unguarded) {
      this.enter(...entry);
      this.enterGuarded();
    }
  }

  /** A runner calls these, by a computed name or from another file. Callers mostly stand below. */
  private enterUncalled(): void {
    const uncalled = uncalledFunctions(this.script);
    const runs = uncalled.length > 0 ? this.openCalls.find(mayStopAtFailure) : undefined;
    const options = inherited(runs?.options ?? this.topLevel.end, this.script);
    for (const callee of uncalled) {
      if (this.unguarded.has(callee)) continue;
      // What is no test may be handed to a check that compares its output.
      this.enter(callee, { options, condition: null, isCaptured: !TEST_NAME.test(callee.name) });
      this.enterGuarded();
    }
  }

  private follow({ unit, places, calls }: Trace): void {
    const { script, functions } = this;
    const { harness } = script;
    const isOwn = unit.file === script;
    if (isOwn) places.forEach((place) => this.places.push(place));
    for (const call of calls) {
      const { command } = call;
      const { name } = command;
      const isComputed = name === '' && command.nameStart >= 0;
      if (isComputed || name === 'eval' || harness.loaders.has(name)) this.openCalls.push(call);
      const isRun = name === harness.run?.name;
      const callee = functions.find(
        isRun || name === 'time' ? innermostName(command, harness) : name,
      );
      const isDone = callee ? this.entered.has(callee) && !hasCallOfArguments(callee) : !isComputed;
      if (isDone) continue;
      const context = isOwn ? call : withSpan(call, null);
      if (isRun) this.call(callee, underRun(context, isOwn ? command : null, script));
      else if (callee) {
        this.call(callee, context);
        if (hasCallOfArguments(callee)) this.callThrough(callee, command, context);
      } else for (const each of functionsMatching(command, script)) this.call(each, context);
    }
  }

  /** In `retry 5 is_up`, the wrapper decides how its argument runs. */
  private callThrough(wrapper: Summary, command: Command, outer: Context): void {
    const callees = argumentsOf(command).map((word) =>
      this.functions.find(literalValue(word) ?? ''),
    );
    const calls = callees.some(Boolean) ? tracedUnit(wrapper, outer).trace.calls : [];
    const inner = calls.filter((call) => runsArguments(call.command));
    const context = inner.find(mayStopAtFailure) ?? inner.at(0);
    const span = command.source === this.script.script.list.source ? command : null;
    if (context) this.call(callees.find(Boolean), withSpan(context, span));
  }

  private call(callee: Summary | undefined, { options, condition, isCaptured }: Context): void {
    if (!callee || this.entered.has(callee)) return;
    const inside = { options: inherited(options, this.script), condition, isCaptured };
    const calls = mayStopAtFailure(inside) ? this.guarded : this.unguarded;
    if (!calls.has(callee)) calls.set(callee, inside);
  }

  private enter(callee: Summary, context: Context): void {
    const { definition, file, body, name } = callee;
    if (this.entered.has(callee) || definition.title) return;
    this.entered.add(callee);
    if (isCleanUp(name, file)) return;
    if (file === this.script) {
      const trace = new Trace(helperUnit(body, file), context);
      if (!isPlain(file.harness)) this.units.push(trace.unit);
      return this.follow(trace);
    }
    // The code under test need not be written for `set -e`, and what it prints is for the tests to judge.
    const isUnderTest = !TEST_PATH.test(file.path);
    if (isUnderTest && !mayStopAtFailure(context)) return;
    // Without `set -e` nothing is reported in a library, but it may call the script back.
    if (errexitIn(context) === 'none' && uncalledFunctions(this.script).length === 0) return;
    const unit = tracedUnit(callee, isUnderTest ? { ...context, isCaptured: true } : context);
    this.units.push(unit);
    this.follow(unit.trace);
  }
}

/** The harness switches `set -e` off for the command, unless it is told otherwise. */
function underRun({ options, condition }: Context, run: Span | null, script: ScriptFile): Context {
  const errexit = sourceClosure(script).files.some(asksForErrexitInRun) ? 'on' : 'off';
  return { options: switched(options, { errexit }, run, 'run'), condition, isCaptured: true };
}

const asksForErrexitInRun = perFile(
  ({ text, harness: { run } }) => run !== null && text.includes(run.errexitSetting),
);

/** The same context, with its causes shown at another place. */
function withSpan({ options, condition, isCaptured }: Context, span: Span | null): Context {
  const { switchedOff } = options;
  const shown = switchedOff ? { ...options, switchedOff: { ...switchedOff, span } } : options;
  return { options: shown, condition: condition && causeOf(condition.by, span), isCaptured };
}

const unitsOf = perFileAnd(() => new Map<string, LibraryUnit>());

/** It goes by the function's own file alone, so that all scripts can share it. */
function tracedUnit({ body, file }: Summary, called: Context): LibraryUnit {
  const units = unitsOf(body, file);
  const context = withSpan(called, null);
  const key = JSON.stringify(context);
  const unit = units.get(key) ?? (helperUnit({ ...body }, file) as LibraryUnit);
  unit.trace ??= new Trace(unit, context);
  units.set(key, unit);
  return unit;
}

/** From the last to the first. */
const uncalledFunctions = perFile((file): Summary[] => {
  const commands = file.script.functions.length > 0 ? scriptCommands(file) : NONE;
  const called = new Set(commands.map(({ name }) => name));
  return summariesIn(file)
    .toReversed()
    .filter(({ name }) => !called.has(name));
});

/** Those that a name such as `test_$each` stands for. */
function functionsMatching(command: Command, file: ScriptFile): Summary[] {
  const stem = /^"?(\w+)"?\$/.exec(textOf(wordsOf(command)[0]))?.[1];
  return stem ? summariesIn(file).filter(({ name }) => name.startsWith(stem)) : [];
}

const hasCallOfArguments = memoize(({ commands }: Summary) => commands.some(runsArguments));

function isCleanUp(name: string, file: ScriptFile): boolean {
  if (TEST_NAME.test(name) || CHECK_NAME.test(name)) return false;
  return CLEAN_UP_NAME.test(name) || trapWords(file).has(name);
}

/** The words of the code that a file gives to `trap`. */
const trapWords = perFile(({ script }) => {
  const traps = script.switches.filter(({ name }) => name === 'trap');
  return new Set(traps.flatMap((trap) => textOf(trap).match(/[\w:.-]+/g) ?? []));
});
