// All the code that the tests of a `set -e` script run, and how each function in it is called.
import { CHECK_LIKE_NAME, CLEAN_UP_NAME } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { TEST_NAME, TEST_PATH } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { Command, FunctionDefinition, List, SimpleCommand } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { commandsOf, findFunction, type Callee } from '../names/functions';
import { innermostName } from '../commands/invoked-names';
import { inheritsErrexit } from './shell-options';
import { scriptCommands, testUnits } from '../names/test-code';
import type { Unit } from '../scope';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { ON, Trace, type Call, type Context, type Errexit, type Place } from './errexit';

const GUARDED: Context = { errexit: ON, isCaptured: false };
const BEFORE_SET: Context = { errexit: { ...ON, state: 'not-yet-on' }, isCaptured: false };

/** A library's function. Its findings are kept by its list, so each way to call it has a list of its own. */
interface LibraryUnit extends Unit {
  readonly trace: Trace;
}

/** The statements that tests run: for a script all those in its file, for a library's function its own. */
export function placesOf(unit: Unit | LibraryUnit): readonly Place[] {
  if ('trace' in unit) return unit.trace.places;
  return unit.kind === 'script' ? reachOf(unit.file).places : NONE;
}

/** The functions that a script's tests call, and that the walk does not reach otherwise. */
export function findCalledUnits(script: ScriptFile): Unit[] {
  return script.settings.harness.hasErrexit ? reachOf(script).units : [];
}

const reachOf = perFile((script: ScriptFile) => new Reach(script));

type Entry = readonly [Callee, Context];

class Reach {
  readonly places: Place[] = [];
  readonly units: Unit[] = [];
  private readonly entered = new Set<FunctionDefinition>();
  /** The first call of each function with `set -e`, and without. A map's iterator also yields what is added on the way. */
  private readonly guarded = new Map<FunctionDefinition, Entry>();
  private readonly unguarded = new Map<FunctionDefinition, Entry>();

  constructor(private readonly script: ScriptFile) {
    const { harness } = script.settings;
    if (harness.testForm === 'inline') {
      const trace = new Trace(
        script.script.list,
        script,
        inheritsErrexit(script) ? GUARDED : BEFORE_SET,
      );
      this.follow(trace, script);
      this.enterGuarded();
      this.enterUncalled(trace.end.state === 'not-yet-on' ? BEFORE_SET : GUARDED);
    } else {
      for (const { list } of testUnits(script)) {
        this.follow(new Trace(list, script, GUARDED), script);
      }
      for (const name of harness.hooks.setUp) this.call(findFunction(name, script), GUARDED);
    }
    this.enterGuarded();
    // A function that runs with `set -e` anywhere is judged by that.
    for (const entry of this.unguarded.values()) {
      this.enter(...entry);
      this.enterGuarded();
    }
  }

  private enterGuarded(): void {
    for (const entry of this.guarded.values()) this.enter(...entry);
    this.guarded.clear();
  }

  /** A runner calls these, by a computed name or from another file. Callers mostly stand below. */
  private enterUncalled({ errexit }: Context): void {
    const { script } = this;
    for (const definition of script.script.functions.toReversed()) {
      const { name } = definition;
      if (namesCalled(script).has(name) || this.unguarded.has(definition)) continue;
      // What is no test may be handed to a check that compares its output.
      this.enter({ definition, file: script }, { errexit, isCaptured: !TEST_NAME.test(name) });
      this.enterGuarded();
    }
  }

  private follow({ places, calls }: Trace, file: ScriptFile): void {
    const { script } = this;
    if (file === script) places.forEach((place) => this.places.push(place));
    for (const call of calls) {
      const { command } = call;
      const context = file === script ? call : withoutCause(call);
      if (command.name === '') {
        for (const callee of functionsMatching(command, script)) this.call(callee, context);
      } else if (command.name === RUN.name && script.settings.harness.hasRun) {
        const cause = file === script ? command : null;
        const errexit: Errexit = { state: 'ignored', cause, isTakenBack: false };
        const name = innermostName(command, script.settings.harness);
        this.call(findFunction(name, script), { errexit, isCaptured: true });
      } else {
        const callee = findFunction(command.name, script);
        this.call(callee, context);
        if (callee) this.callThrough(callee, command, context);
      }
    }
  }

  /** In `retry 5 is_up`, the wrapper decides how its argument runs. */
  private callThrough(wrapper: Callee, command: SimpleCommand, context: Context): void {
    const inner = callOfArguments(wrapper);
    if (!inner) return;
    const names = argumentsOf(command).map((word) => literalValue(word) ?? '');
    const callee = names.map((name) => findFunction(name, this.script)).find(Boolean);
    const cause = command.source === this.script.script.list.source ? command : null;
    const errexit = inner.errexit.state === 'on' ? context.errexit : { ...inner.errexit, cause };
    this.call(callee, { errexit, isCaptured: inner.isCaptured || context.isCaptured });
  }

  private call(callee: Callee | undefined, context: Context): void {
    const calls = context.errexit.state === 'on' ? this.guarded : this.unguarded;
    if (callee && !calls.has(callee.definition)) calls.set(callee.definition, [callee, context]);
  }

  private enter(callee: Callee, context: Context): void {
    const { definition, file } = callee;
    if (this.entered.has(definition) || definition.title) return;
    this.entered.add(definition);
    if (isCleanUp(definition.name, file)) return;
    if (file === this.script) {
      if (file.settings.harness.testForm !== 'inline') {
        this.units.push(unitOf(definition.body, file));
      }
      this.follow(new Trace(definition.body, file, context), file);
      return;
    }
    // The code under test need not be written for `set -e`, and what it prints is for the tests to judge.
    const isUnderTest = !TEST_PATH.test(file.path);
    if (isUnderTest && context.errexit.state !== 'on') return;
    const unit = libraryUnit(callee, isUnderTest ? { ...context, isCaptured: true } : context);
    this.units.push(unit);
    this.follow(unit.trace, file);
  }
}

function withoutCause({ errexit, isCaptured }: Context): Context {
  return { errexit: errexit.cause ? { ...errexit, cause: null } : errexit, isCaptured };
}

function unitOf(list: List, file: ScriptFile): Unit {
  return { kind: 'helper', file, list, notes: null, test: null };
}

const unitsOf = memoize(() => new Map<string, LibraryUnit>());

function libraryUnit({ definition, file }: Callee, context: Context): LibraryUnit {
  const units = unitsOf(definition);
  const { errexit, isCaptured } = context;
  const key = [errexit.state, errexit.isTakenBack, isCaptured].join();
  const list: List = { ...definition.body };
  const unit = units.get(key) ?? {
    ...unitOf(list, file),
    trace: new Trace(list, file, withoutCause(context)),
  };
  units.set(key, unit);
  return unit;
}

const namesCalled = perFile(
  (file: ScriptFile) =>
    new Set(scriptCommands(file).map((command) => (command.type === 'simple' ? command.name : ''))),
);

/** Those that a name such as `test_$each` stands for. */
function functionsMatching(command: SimpleCommand, file: ScriptFile): Callee[] {
  const stem = command.nameStart < 0 ? null : /^"?(\w+)"?\$/.exec(textOf(wordsOf(command)[0]))?.[1];
  if (!stem) return [];
  return file.script.functions
    .filter(({ name }) => name.startsWith(stem))
    .map((definition) => ({ definition, file }));
}

/** A command that is a function's arguments, or a variable of its own: `"$@"`, `$1`, `"$name"`. */
const RUNS_ARGUMENTS = /^"?\$\{?(?:[@*\d]|[a-z_][a-z_\d]*(?:\[@\])?)\}?"?$/;

function runsArguments(command: Command): boolean {
  if (command.type !== 'simple' || command.name !== '' || command.nameStart < 0) return false;
  return RUNS_ARGUMENTS.test(textOf(wordsOf(command)[0]));
}

/** Where a function runs what it is given; with `set -e`, if it does so anywhere. */
const callOfArguments = memoize(({ definition, file }: Callee): Call | undefined => {
  if (!commandsOf(definition).some(runsArguments)) return;
  const calls = new Trace(definition.body, file, GUARDED).calls.filter(({ command }) =>
    runsArguments(command),
  );
  return calls.find(({ errexit }) => errexit.state === 'on') ?? calls.at(0);
});

const isCleanUp = perFileAnd((name: string, file: ScriptFile): boolean => {
  if (TEST_NAME.test(name) || CHECK_LIKE_NAME.test(name)) return false;
  return CLEAN_UP_NAME.test(name) || trapWords(file).includes(name);
});

/** The words of the code and the signals that a file gives to `trap`. */
export const trapWords = perFile((file: ScriptFile): string[] =>
  file.lines.text.includes('trap ')
    ? scriptCommands(file).flatMap((command) =>
        command.type === 'simple' && command.name === 'trap'
          ? (textOf(command).match(/[\w:.-]+/g) ?? [])
          : [],
      )
    : [],
);
