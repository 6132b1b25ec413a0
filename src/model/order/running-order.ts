import { CHANGES_DIRECTORY } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import type { Source } from '../../lexer/source';
import { literalValue } from '../../lexer/unquote';
import type { Test } from '../../parser/test-calls';
import type {
  Command,
  FunctionDefinition,
  IfCommand,
  Link,
  List,
  Loop,
  Redirect,
  SimpleCommand,
} from '../../parser/tree';
import { argumentsOf, expandingWords } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { addTo } from '../../support/multimap';
import { isQuestion } from '../conditionals';
import { redirectsOutput } from '../redirects';
import { innermostName } from '../commands/invoked-names';
import { testUnits } from '../names/test-code';
import type { Unit } from '../scope';
import { perFile, type ScriptFile } from '../script-file';
import { evaluatedCode } from './evaluated-code';
import { joinPath, unknownDirectory } from './paths';
import { Region, type RegionKind, type Step } from './step';

/**
 * A function is followed until it has given this many steps. Its later calls count as those of a
 * library's function do, by all that it may touch. That keeps the steps in proportion to the script.
 */
const STEPS_FOR_A_FUNCTION = 100;
const MAX_CALL_DEPTH = 8;

/** A script as the steps that it takes: the top level, its tests, and the functions of its own that they call. */
export interface RunningOrder {
  readonly steps: readonly Step[];
  /** The region of each `for` loop's body, once for each time that the loop is reached. */
  readonly loops: readonly { readonly loop: Loop; readonly step: Step; readonly body: Region }[];
  /** Where each test's steps lie, once for each time that the test is reached. */
  readonly tests: readonly Region[];
  /** The steps that have a here-doc. */
  readonly heredocSteps: readonly Step[];
  /** Where something is put in the background. */
  readonly jobs: readonly Region[];
  /** The script's own functions, in tests too. */
  readonly functions: readonly FunctionDefinition[];
  /** The steps whose function, or whose `eval`, was followed. */
  readonly followedCalls: ReadonlySet<Step>;
  /** The script's own functions of which some call was not. */
  readonly partlyFollowed: ReadonlySet<FunctionDefinition>;
}

export const runningOrder = perFile((file: ScriptFile): RunningOrder =>
  new Tracer(file).traceScript(),
);

/** The steps of one function or Bats test by itself, with no call followed. */
export const stepsOfFunction = memoize(
  ({ body }: FunctionDefinition, file: ScriptFile): readonly Step[] =>
    new Tracer(file).traceAlone(body),
);

class Tracer implements RunningOrder {
  readonly steps: Step[] = [];
  readonly loops: RunningOrder['loops'][number][] = [];
  readonly tests: Region[] = [];
  readonly heredocSteps: Step[] = [];
  readonly jobs: Region[] = [];
  readonly functions: FunctionDefinition[] = [];
  readonly followedCalls = new Set<Step>();
  readonly partlyFollowed = new Set<FunctionDefinition>();
  private readonly harness: Harness;
  private readonly bodies = new Map<Command, Unit[]>();
  private readonly inlineTests = new Map<List, Test>();
  private readonly defined = new Map<string, FunctionDefinition>();
  private readonly callStack: FunctionDefinition[] = [];
  /** Of each open region. */
  private readonly startDirectories: string[] = [];
  private readonly stepsGiven = new Map<FunctionDefinition, number>();
  /** The functions that have been seen to change the directory. */
  private readonly movers = new Set<FunctionDefinition>();
  private region = new Region('script', null, 0);
  private directory = '';
  private source: Source;

  constructor(private readonly file: ScriptFile) {
    this.harness = file.settings.harness;
    this.source = file.script.list.source;
  }

  traceScript(): RunningOrder {
    const units = testUnits(this.file);
    for (const unit of units) {
      if (unit.test?.inline) this.inlineTests.set(unit.list, unit.test);
      else if (unit.test) addTo(this.bodies, unit.test.command, unit);
    }
    this.list(this.file.script.list);
    this.testFunctions(units.filter(({ test }) => test?.definition));
    return this;
  }

  traceAlone(list: List): readonly Step[] {
    this.list(list);
    return this.steps;
  }

  /** They run once the whole file has been read. */
  private testFunctions(units: readonly Unit[]): void {
    const { hooks, isolatesTests } = this.harness;
    this.open('fixture');
    this.hook(hooks.beforeFile);
    this.close();
    for (const unit of units) {
      if (isolatesTests) this.open('subshell');
      this.hook(hooks.beforeEach);
      this.test([unit]);
      this.hook(hooks.afterEach);
      if (isolatesTests) this.close();
    }
  }

  private hook(name: string): void {
    const definition = this.defined.get(name);
    if (definition) this.list(definition.body);
  }

  private list(list: List): void {
    const test = this.inlineTests.size > 0 && this.inlineTests.get(list);
    if (test) this.tests.push(this.open('test', test));
    const { source } = this;
    this.source = list.source;
    this.statements(list);
    this.source = source;
    if (test) this.close();
  }

  // The loops here count, because iterators are slow until the JIT has warmed up.
  private statements({ statements }: List): void {
    for (let index = 0; index < statements.length; index++) {
      const { links, terminator } = statements[index];
      const isBackground = terminator === '&';
      // A chain counts as running to its end, or the test would have failed; `test -f a && b; c` does not.
      const isAsked =
        index < statements.length - 1 &&
        !isBackground &&
        links.length > 1 &&
        isQuestion(links[0], this.harness);
      if (isBackground) this.jobs.push(this.open('background'));
      this.links(links, isAsked);
      if (isBackground) this.close();
    }
  }

  private links(links: readonly Link[], isAsked: boolean): void {
    for (let index = 0; index < links.length; index++) {
      const link = links[index];
      const hasAlternative = index + 1 < links.length && links[index + 1].operator === '||';
      const isOptional = link.operator === '||' || (index > 0 && (isAsked || hasAlternative));
      if (isOptional || isAsked) this.open(isOptional ? 'branch' : 'condition');
      if (link.simple) this.simple(link.simple, link);
      else this.stages(link);
      if (isOptional || isAsked) this.close();
    }
  }

  private stages(link: Link): void {
    const { commands } = link;
    if (commands.length === 1) return this.command(commands[0], link);
    for (const command of commands) {
      this.open('subshell');
      this.command(command, link);
      this.close();
    }
  }

  private command(command: Command, link: Link): void {
    if (command.type === 'simple') return this.simple(command, link);
    const isRedirected = command.redirects.length > 0 && redirectsOutput(command);
    if (isRedirected) this.open('redirected');
    this.compound(command, link);
    if (isRedirected) this.close();
  }

  private compound(command: Exclude<Command, SimpleCommand>, link: Link): void {
    switch (command.type) {
      case 'function':
        if (command.name === '') return;
        this.defined.set(command.name, command);
        this.functions.push(command);
        return;
      case 'group':
        this.list(command.body);
        break;
      case 'subshell':
        this.within('subshell', command.body);
        break;
      case 'if':
        this.branches(command);
        break;
      case 'loop':
        return this.loop(command, link);
      case 'case':
        this.add(command, '', link);
        for (const arm of command.arms) this.within('branch', arm);
        return;
      case 'expression':
        this.add(command, '[[', link);
        return;
    }
    // What the block prints is in the file only once the block has run.
    if (command.redirects.length > 0) this.add(command, '', link);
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
    const { condition } = loop;
    const body = this.open('loop');
    if (condition) this.within('condition', condition);
    else this.loops.push({ loop, step, body });
    this.list(loop.body);
    this.close();
  }

  private simple(command: SimpleCommand, link: Link): void {
    const bodies = this.region.test ? undefined : this.bodies.get(command);
    if (bodies) return this.test(bodies);
    const step = this.add(command, innermostName(command, this.harness), link);
    const definition = this.defined.size > 0 ? this.defined.get(step.name) : undefined;
    if (definition) this.call(definition, step);
    else if (CHANGES_DIRECTORY.includes(step.name)) this.changeDirectory(command);
    else if (command.name === 'eval') this.evaluate(command, step);
  }

  private evaluate(command: SimpleCommand, step: Step): void {
    const code = evaluatedCode(command);
    if (!code) return;
    this.followedCalls.add(step);
    this.list(code);
  }

  private test(units: readonly Unit[]): void {
    const { test } = units[0];
    const isMeantToFail = test?.command.name === this.harness.expectsFailure;
    const mayNotFinish = test?.prerequisite || isMeantToFail;
    if (mayNotFinish) this.open('branch');
    if (test?.prerequisite && !isMeantToFail) {
      this.region.prerequisites = literalValue(test.prerequisite)?.split(/[, ]/) ?? null;
    }
    this.tests.push(this.open('test', test));
    for (let index = 0; index < units.length; index++) this.list(units[index].list);
    this.close();
    if (mayNotFinish) this.close();
  }

  private call(definition: FunctionDefinition, step: Step): void {
    const { callStack, stepsGiven } = this;
    const given = stepsGiven.get(definition) ?? 0;
    if (
      given > STEPS_FOR_A_FUNCTION ||
      callStack.length === MAX_CALL_DEPTH ||
      callStack.includes(definition)
    ) {
      this.partlyFollowed.add(definition);
      if (this.movers.has(definition)) this.directory = unknownDirectory(this.steps.length);
      return;
    }
    const { directory } = this;
    this.followedCalls.add(step);
    callStack.push(definition);
    this.open('call', null, step);
    this.list(definition.body);
    this.close();
    callStack.pop();
    stepsGiven.set(definition, given + this.steps.length - step.index);
    if (this.directory !== directory) this.movers.add(definition);
  }

  private changeDirectory(command: SimpleCommand): void {
    const operands = argumentsOf(command);
    const target = operands.length === 1 ? literalValue(operands[0]) : null;
    this.directory =
      target === null || /^[-~]|[*?[$]/.test(target)
        ? unknownDirectory(this.steps.length)
        : joinPath(this.directory, target.endsWith('/') ? target : `${target}/`);
  }

  /** The substitutions in a command's words run before it. */
  private add(command: Command, name: string, link: Link): Step {
    const expanding = expandingWords(command);
    for (let index = 0; index < expanding.length; index++) {
      const { expansions } = expanding[index];
      for (let inner = 0; inner < expansions.length; inner++) {
        const { code } = expansions[inner];
        if (!code) continue;
        this.open('subshell').isSubstitution = true;
        this.list(code);
        this.close();
      }
    }
    const { steps, source, directory, region } = this;
    const step = { index: steps.length, command, name, link, source, expanding, directory, region };
    steps.push(step);
    if (command.redirects.some(isHeredoc)) this.heredocSteps.push(step);
    return step;
  }

  private within(kind: RegionKind, list: List): Region {
    const region = this.open(kind);
    this.list(list);
    this.close();
    return region;
  }

  private open(kind: RegionKind, test: Test | null = null, caller: Step | null = null): Region {
    this.startDirectories.push(this.directory);
    return (this.region = new Region(kind, this.region, this.steps.length, test, caller));
  }

  private close(): void {
    const { kind, parent } = this.region;
    const before = this.startDirectories.pop() ?? '';
    this.region.end = this.steps.length;
    this.region = parent ?? this.region;
    if (this.directory === before || kind === 'call' || kind === 'redirected') return;
    // A branch may not have run, and a test's clean-up may well go back.
    this.directory =
      kind === 'subshell' || kind === 'background' ? before : unknownDirectory(this.steps.length);
  }
}

function isHeredoc({ heredoc }: Redirect): boolean {
  return heredoc !== null;
}
