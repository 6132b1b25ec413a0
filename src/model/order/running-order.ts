import { CHANGES_DIRECTORY } from '../../harness/commands';
import { literalValue } from '../../lexer/unquote';
import type { Test } from '../../parser/test-calls';
import type {
  Command,
  CompoundCommand,
  FunctionDefinition,
  IfCommand,
  Link,
  List,
  Loop,
  SimpleCommand,
  Word,
} from '../../parser/tree';
import { expandingWords } from '../../parser/words';
import { addTo, indexBy } from '../../support/multimap';
import { innermostName } from '../commands/invocation';
import { evaluatedCode } from '../commands/quoted-code';
import { isQuestion } from '../conditionals';
import { variablesSetBy } from '../effects/variables';
import { testUnits } from '../names/test-code';
import { redirectsOutput } from '../redirects';
import type { Unit } from '../scope';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { directoryAfter, unknownDirectory } from './paths';
import { inOrder } from './ranges';
import { Region, Step, type RegionKind } from './step';

/**
 * A function is followed until it has given this many steps. Its later calls count as those of a
 * library's function do, by all that it may touch. That keeps the steps in proportion to the script.
 */
const STEPS_FOR_A_FUNCTION = 100;
const MAX_CALL_DEPTH = 8;

/** A script as the steps that it takes: the top level, its tests, and the functions of its own that they call. */
export const runningOrder = perFile((file) => new RunningOrder(file).traceScript());

/** The steps of one function by itself. */
export const orderOfFunction = perFileAnd((body: List, file) => new RunningOrder(file).trace(body));

/** By the command that does the work. A script has far fewer names than steps. */
export const stepsByName = perFile((file) =>
  indexBy(runningOrder(file).steps, ({ name }) => [name]),
);

/** Makes a list, once for a script, of the steps whose name is wanted. */
export function stepsNamed(
  isWanted: (name: string, file: ScriptFile) => boolean,
): (file: ScriptFile) => readonly Step[] {
  return perFile((file) =>
    inOrder([...stepsByName(file)].flatMap(([name, steps]) => (isWanted(name, file) ? steps : []))),
  );
}

const codeOfEval = perFileAnd(evaluatedCode);

export class RunningOrder {
  readonly steps: Step[] = [];
  /** The steps that set each variable. */
  readonly sets = new Map<string, Step[]>();
  /** The body of each `for` loop, by the step that expands its words. */
  readonly loops = new Map<Step, Region>();
  /** Each test, once for each time that it is reached. */
  readonly tests: Region[] = [];
  readonly jobs: Region[] = [];
  /** The script's own functions, in tests too. */
  readonly functions = new Set<FunctionDefinition>();
  /** Whether every call of those was followed. */
  isComplete = true;

  private readonly bodies = new Map<Command, Unit[]>();
  private readonly inlineTests = new Map<List, Test>();
  private readonly defined = new Map<string, FunctionDefinition>();
  private readonly callStack: FunctionDefinition[] = [];
  private readonly stepsGiven = new Map<FunctionDefinition, number>();
  private readonly changeDirectory = new Set<FunctionDefinition>();
  /** Of each open region. */
  private readonly startDirectories: string[] = [];
  private region: Region;
  private directory = '';

  constructor(private readonly file: ScriptFile) {
    this.region = new Region('script', null, 0, file);
  }

  traceScript(): this {
    const { hooks, isolatesTests } = this.file.harness;
    const units = testUnits(this.file);
    for (const unit of units) {
      if (unit.test?.inline) this.inlineTests.set(unit.list, unit.test);
      else if (unit.test) addTo(this.bodies, unit.test.command, unit);
    }
    this.trace(this.file.script.list);
    // Tests that are functions run once the whole file has been read.
    this.open('fixture');
    this.hook(hooks.beforeFile);
    this.close();
    for (const unit of units.filter(({ test }) => test?.definition)) {
      if (isolatesTests) this.open('subshell');
      this.hook(hooks.beforeEach);
      this.test([unit]);
      this.hook(hooks.afterEach);
      if (isolatesTests) this.close();
    }
    return this;
  }

  // These methods see every command, so they make no closures, and their loops count.
  trace(list: List): this {
    const test = this.inlineTests.size > 0 && this.inlineTests.get(list);
    if (test) this.openTest(test);
    const { statements } = list;
    for (let index = 0; index < statements.length; index++) {
      const { links, terminator } = statements[index];
      const isBackground = terminator === '&';
      // A chain counts as running to its end, or the test would have failed; `test -f a && b; c` does not.
      const isChain = links.length > 1 && !isBackground && index < statements.length - 1;
      if (isBackground) this.jobs.push(this.open('background'));
      this.links(links, isChain && isQuestion(links[0], this.file.harness));
      if (isBackground) this.close();
    }
    if (test) this.close();
    return this;
  }

  private hook(name: string): void {
    const definition = this.defined.get(name);
    if (definition) this.trace(definition.body);
  }

  private links(links: readonly Link[], isAsked: boolean): void {
    for (let index = 0; index < links.length; index++) {
      const link = links[index];
      const hasAlternative = index + 1 < links.length && links[index + 1].operator === '||';
      const isOptional = link.operator === '||' || (index > 0 && (isAsked || hasAlternative));
      if (isOptional || isAsked) this.open(isOptional ? 'branch' : 'condition');
      if (link.simple) this.simple(link.simple, link);
      else for (const command of link.commands) this.stage(command, link);
      if (isOptional || isAsked) this.close();
    }
  }

  private stage(command: Command, link: Link): void {
    const isRedirected = command.type !== 'simple' && redirectsOutput(command);
    if (link.isPipeline) this.open('subshell').isLastStage = command === link.last;
    if (isRedirected) this.open('redirected');
    if (command.type === 'simple') this.simple(command, link);
    else if (command.type === 'function') this.define(command);
    else if (command.type === 'loop') this.loop(command, link);
    else this.compound(command, link);
    if (isRedirected) this.close();
    if (link.isPipeline) this.close();
  }

  private define(definition: FunctionDefinition): void {
    if (definition.functionName !== '') this.defined.set(definition.functionName, definition);
    this.functions.add(definition);
  }

  private compound(command: Exclude<CompoundCommand, Loop>, link: Link): void {
    const hasWords = command.type === 'case' || command.type === 'expression';
    if (hasWords) this.add(command, command.type === 'case' ? '' : '[[', link);
    if (command.type === 'case') command.arms.forEach((arm) => this.within('branch', arm));
    else if (command.type === 'if') this.branches(command);
    else if (command.type === 'subshell') this.within('subshell', command.body);
    else if (command.type === 'group') this.trace(command.body);
    // What a block prints is in the file only once the block has run.
    if (!hasWords && command.redirects.length > 0) this.add(command, '', link);
  }

  private branches({ branches }: IfCommand): void {
    const regions = branches.map(({ condition, body }) => {
      if (condition) this.within('condition', condition);
      return this.within('branch', body);
    });
    if (branches[branches.length - 1].condition) return;
    for (const region of regions) region.alternatives = regions;
  }

  private loop(loop: Loop, link: Link): void {
    const step = this.add(loop, '', link);
    const body = this.open('loop');
    if (loop.condition) this.within('condition', loop.condition);
    else this.loops.set(step, body);
    this.trace(loop.body);
    this.close();
  }

  private simple(command: SimpleCommand, link: Link): void {
    const bodies = this.region.test ? undefined : this.bodies.get(command);
    if (bodies) return this.test(bodies);
    const name = innermostName(command, this.file.harness);
    const step = this.add(command, name, link);
    const definition = this.defined.size > 0 ? this.defined.get(name) : undefined;
    if (definition) this.call(definition, step);
    else if (CHANGES_DIRECTORY.includes(name)) this.directory = directoryAfter(step);
    else if (command.name === 'eval') this.evaluate(step);
    else if (name === this.file.harness.skip && !link.operator) {
      this.region.skippedFrom = step.index;
    }
  }

  private evaluate(step: Step): void {
    const code = codeOfEval(step.command, this.file);
    step.isFollowed = code !== null;
    if (code) this.trace(code);
  }

  private test(units: readonly Unit[]): void {
    const { test } = units[0];
    const isMeantToFail = test?.command.name === this.file.harness.expectsFailure;
    const mayNotFinish = test?.prerequisite || isMeantToFail;
    if (mayNotFinish) this.open('branch');
    if (test?.prerequisite && !isMeantToFail) {
      this.region.prerequisites = literalValue(test.prerequisite)?.split(/[, ]/) ?? null;
    }
    this.openTest(test);
    for (let index = 0; index < units.length; index++) this.trace(units[index].list);
    this.close();
    if (mayNotFinish) this.close();
  }

  private call(definition: FunctionDefinition, step: Step): void {
    const { callStack, stepsGiven, directory } = this;
    const given = stepsGiven.get(definition) ?? 0;
    const isTooDeep = callStack.length === MAX_CALL_DEPTH || callStack.includes(definition);
    if (given > STEPS_FOR_A_FUNCTION || isTooDeep) {
      this.isComplete = false;
      if (this.changeDirectory.has(definition)) this.directory = unknownDirectory(step.index);
      return;
    }
    step.isFollowed = true;
    callStack.push(definition);
    this.open('call').caller = step;
    this.trace(definition.body).close();
    callStack.pop();
    stepsGiven.set(definition, given + this.steps.length - step.index);
    if (this.directory !== directory) this.changeDirectory.add(definition);
  }

  private add(command: Command, name: string, link: Link): Step {
    const expanding = expandingWords(command);
    for (let index = 0; index < expanding.length; index++) this.substitutions(expanding[index]);
    const { steps, directory, region } = this;
    const step = new Step(steps.length, command, name, link, expanding, directory, region);
    steps.push(step);
    const variables = variablesSetBy(command);
    for (let index = 0; index < variables.length; index++) addTo(this.sets, variables[index], step);
    return step;
  }

  /** They run before the command that holds them. */
  private substitutions({ expansions }: Word): void {
    for (let index = 0; index < expansions.length; index++) {
      const { code } = expansions[index];
      if (!code) continue;
      this.open('subshell').isSubstitution = true;
      this.trace(code).close();
    }
  }

  private within(kind: RegionKind, list: List): Region {
    const region = this.open(kind);
    this.trace(list).close();
    return region;
  }

  private openTest(test: Test | null): void {
    this.tests.push(this.open('test'));
    this.region.declaration = test;
  }

  private open(kind: RegionKind): Region {
    this.startDirectories.push(this.directory);
    return (this.region = new Region(kind, this.region, this.steps.length, this.file));
  }

  private close(): void {
    const { kind, parent } = this.region;
    const before = this.startDirectories.pop() ?? '';
    this.region.end = this.steps.length;
    this.region = parent ?? this.region;
    if (this.directory === before || kind === 'call' || kind === 'redirected') return;
    // A branch may not have run, and a test's clean-up may well go back.
    const isSubshell = kind === 'subshell' || kind === 'background';
    this.directory = isSubshell ? before : unknownDirectory(this.steps.length);
  }
}
