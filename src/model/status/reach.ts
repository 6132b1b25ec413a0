// All the code that a script's tests run, and how each function in it is called.
import { RUN } from '../../harness/run';
import { CHECK_NAME, CLEAN_UP_NAME, TEST_NAME, TEST_PATH } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { Command, FunctionDefinition, SimpleCommand } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { innermostName } from '../commands/invoked-names';
import { commandsOf, functionsOf, type Callee, type Functions } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import { scriptCommands, testUnits } from '../names/test-code';
import type { Unit } from '../scope';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { causeOf, ERREXIT_OFF, ERREXIT_ON, NO_OPTIONS, switched, type Cause } from './options';
import {
  changeByCall,
  errexitIn,
  inherited,
  mayStopAtFailure,
  plainContext,
  Trace,
  unitOf,
  type Call,
  type Context,
  type Place,
} from './trace';

/** A library's function. Its findings are kept by its list, so each way to call it has a list of its own. */
export interface LibraryUnit extends Unit {
  trace: Trace;
}

type Entry = readonly [Callee, Context];

export class Reach {
  /** Those in the script's own file. */
  readonly places: Place[] = [];
  /** The functions that the walk does not reach otherwise. */
  readonly units: Unit[] = [];
  /** The commands that source a file, or whose name is computed. */
  readonly openCalls: Call[] = [];
  readonly topLevel: Trace;
  private readonly functions: Functions;
  private readonly entered = new Set<FunctionDefinition>();
  /** The first call of each function with `set -e`, and without. A map's iterator also yields what is added on the way. */
  private readonly guarded = new Map<FunctionDefinition, Entry>();
  private readonly unguarded = new Map<FunctionDefinition, Entry>();

  constructor(
    private readonly script: ScriptFile,
    start: Context,
  ) {
    this.functions = functionsOf(script);
    this.topLevel = new Trace(unitOf(script.script.list, script), start);
    const isPlain = script.settings.harness.testForm === 'inline';
    if (isPlain) this.follow(this.topLevel);
    else this.followTests();
    this.enterGuarded();
    if (isPlain && mayStopAtFailure(plainContext(this.topLevel.end))) this.enterUncalled();
    this.enterUnguarded();
    if (isPlain) this.enterUncalled();
    this.enterUnguarded();
  }

  private followTests(): void {
    const { script, functions } = this;
    const { hooks } = script.settings.harness;
    const start = plainContext(this.topLevel.end);
    const setUp = functions.find(hooks.beforeEach);
    const change = setUp ? changeByCall(setUp, functions) : NO_OPTIONS;
    const { source } = script.script.list;
    const span = setUp?.file === script ? { ...setUp.definition, source } : null;
    const context = plainContext(switched(start.options, change, span));
    for (const unit of testUnits(script)) this.follow(new Trace(unit, context));
    for (const name of hooks.setUp) this.call(functions.find(name), start);
  }

  /** A function that runs with `set -e` anywhere is judged by that. */
  private enterGuarded(): void {
    for (const entry of this.guarded.values()) this.enter(...entry);
    this.guarded.clear();
  }

  private enterUnguarded(): void {
    for (const entry of this.unguarded.values()) {
      this.enter(...entry);
      this.enterGuarded();
    }
  }

  /** A runner calls these, by a computed name or from another file. Callers mostly stand below. */
  private enterUncalled(): void {
    const { script } = this;
    const uncalled = uncalledFunctions(script);
    const runs = uncalled.length > 0 ? this.openCalls.find(mayStopAtFailure) : undefined;
    const options = inherited(runs?.options ?? this.topLevel.end, script);
    for (const definition of uncalled) {
      if (this.unguarded.has(definition)) continue;
      // What is no test may be handed to a check that compares its output.
      const isCaptured = !TEST_NAME.test(definition.functionName);
      this.enter({ definition, file: script }, { options, condition: null, isCaptured });
      this.enterGuarded();
    }
  }

  private follow({ unit, places, calls }: Trace): void {
    const { script, functions } = this;
    const { harness } = script.settings;
    const isOwn = unit.file === script;
    if (isOwn) places.forEach((place) => this.places.push(place));
    for (const call of calls) {
      const { command } = call;
      const { name } = command;
      const isComputed = name === '' && command.nameStart >= 0;
      if (isComputed || name === 'eval' || harness.loaders.has(name)) this.openCalls.push(call);
      const isRun = name === RUN.name && harness.run;
      const callee = functions.find(
        isRun || name === 'time' ? innermostName(command, harness) : name,
      );
      const isDone =
        callee && this.entered.has(callee.definition) && !hasCallOfArguments(callee.definition);
      if (isDone || (!callee && !isComputed)) continue;
      const context = isOwn ? call : withoutSpans(call);
      if (isRun) this.call(callee, underRun(context, isOwn ? command : null, script));
      else if (callee) {
        this.call(callee, context);
        this.callThrough(callee, command, context);
      } else for (const each of functionsMatching(command, script)) this.call(each, context);
    }
  }

  /** In `retry 5 is_up`, the wrapper decides how its argument runs. */
  private callThrough(wrapper: Callee, command: SimpleCommand, outer: Context): void {
    if (!hasCallOfArguments(wrapper.definition)) return;
    const callee = argumentsOf(command)
      .map((word) => this.functions.find(literalValue(word) ?? ''))
      .find(Boolean);
    if (!callee) return;
    const { calls } = tracedUnit(wrapper, outer).trace;
    const inner = calls.filter((call) => runsArguments(call.command));
    const context = inner.find(mayStopAtFailure) ?? inner.at(0);
    const span = command.source === this.script.script.list.source ? command : null;
    if (context) this.call(callee, withSpan(context, span));
  }

  private call(callee: Callee | undefined, context: Context): void {
    if (!callee || this.entered.has(callee.definition)) return;
    const { condition, isCaptured } = context;
    const inside = { options: inherited(context.options, this.script), condition, isCaptured };
    const calls = mayStopAtFailure(inside) ? this.guarded : this.unguarded;
    if (!calls.has(callee.definition)) calls.set(callee.definition, [callee, inside]);
  }

  private enter(callee: Callee, context: Context): void {
    const { script } = this;
    const { definition, file } = callee;
    if (this.entered.has(definition) || definition.title) return;
    this.entered.add(definition);
    if (isCleanUp(definition.functionName, file)) return;
    if (file === script) {
      const unit = unitOf(definition.body, file);
      if (file.settings.harness.testForm !== 'inline') this.units.push(unit);
      this.follow(new Trace(unit, context));
      return;
    }
    // The code under test need not be written for `set -e`, and what it prints is for the tests to judge.
    const isUnderTest = !TEST_PATH.test(file.path);
    if (isUnderTest && !mayStopAtFailure(context)) return;
    // Without `set -e` nothing is reported in a library, but it may call the script back.
    if (errexitIn(context) === 'none' && uncalledFunctions(script).length === 0) return;
    const unit = tracedUnit(callee, isUnderTest ? { ...context, isCaptured: true } : context);
    this.units.push(unit);
    this.follow(unit.trace);
  }
}

/** Bats switches `set -e` off for the command, unless it is told otherwise. */
function underRun(
  { options, condition }: Context,
  run: SimpleCommand | null,
  script: ScriptFile,
): Context {
  const keepsErrexit = sourceClosure(script).files.some(asksForErrexitInRun);
  const change = keepsErrexit ? ERREXIT_ON : ERREXIT_OFF;
  return { options: switched(options, change, run, 'run'), condition, isCaptured: true };
}

const asksForErrexitInRun = perFile(({ lines }: ScriptFile) =>
  lines.text.includes(RUN.errexitSetting),
);

function withoutSpans(context: Context): Context {
  return withSpan(context, null);
}

/** The same context, with its causes shown at another place. */
function withSpan({ options, condition, isCaptured }: Context, span: Cause['span']): Context {
  const { switchedOff } = options;
  return {
    options: switchedOff ? { ...options, switchedOff: { ...switchedOff, span } } : options,
    condition: condition && causeOf(condition.by, span),
    isCaptured,
  };
}

const unitsOf = perFileAnd(() => new Map<string, LibraryUnit>());

/** It goes by the function's own file alone, so that all scripts can share it. */
function tracedUnit({ definition, file }: Callee, called: Context): LibraryUnit {
  const units = unitsOf(definition, file);
  const context = withoutSpans(called);
  const key = JSON.stringify(context);
  let unit = units.get(key);
  if (!unit) {
    unit = unitOf({ ...definition.body }, file) as LibraryUnit;
    unit.trace = new Trace(unit, context);
    units.set(key, unit);
  }
  return unit;
}

/** From the last to the first. */
const uncalledFunctions = perFile((file: ScriptFile): FunctionDefinition[] => {
  const { functions } = file.script;
  const commands = functions.length > 0 ? scriptCommands(file) : NONE;
  const called = new Set(commands.map((each) => (each.type === 'simple' ? each.name : '')));
  return functions.filter(({ functionName: name }) => !called.has(name)).reverse();
});

/** Those that a name such as `test_$each` stands for. */
function functionsMatching(command: SimpleCommand, file: ScriptFile): Callee[] {
  const stem = /^"?(\w+)"?\$/.exec(textOf(wordsOf(command)[0]))?.[1];
  return file.script.functions
    .filter(({ functionName: name }) => stem !== undefined && name.startsWith(stem))
    .map((definition) => ({ definition, file }));
}

/** A command that is a function's arguments, or a variable of its own: `"$@"`, `$1`, `"$name"`. */
const RUNS_ARGUMENTS = /^"?\$\{?(?:[@*\d]|[a-z_][a-z_\d]*(?:\[@\])?)\}?"?$/;

export function runsArguments(command: Command): boolean {
  if (command.type !== 'simple' || command.nameStart < 0) return false;
  const word = command.name === '' || command.name === 'eval' ? wordsOf(command) : NONE;
  const first = word.at(command.name === '' ? 0 : 1);
  return first !== undefined && RUNS_ARGUMENTS.test(textOf(first));
}

const hasCallOfArguments = memoize((definition: FunctionDefinition) =>
  commandsOf(definition).some(runsArguments),
);

const isCleanUp = perFileAnd((name: string, file: ScriptFile): boolean => {
  if (TEST_NAME.test(name) || CHECK_NAME.test(name)) return false;
  return CLEAN_UP_NAME.test(name) || trapWords(file).has(name);
});

/** The words of the code that a file gives to `trap`. */
const trapWords = perFile(({ script }: ScriptFile): ReadonlySet<string> => {
  const traps = script.switches.filter(({ name }) => name === 'trap');
  return new Set(traps.flatMap((trap) => textOf(trap).match(/[\w:.-]+/g) ?? []));
});
