// Whether `set -e` is in force at each statement, and whether the statement's status counts without it.
import { ALWAYS_TRUE, PLAIN_TOOLS } from '../../harness/commands';
import { textOf, type Span } from '../../lexer/source';
import { bodiesOf } from '../../parser/traverse';
import type {
  Command,
  FunctionDefinition,
  Link,
  List,
  SimpleCommand,
  Statement,
} from '../../parser/tree';
import {
  calleesFirst,
  commandsOf,
  findFunction,
  textOfFunction,
  type Callee,
} from '../names/functions';
import { sourceClosure } from '../names/libraries';
import { ERREXIT, switchesOption } from './shell-options';
import type { ScriptFile } from '../script-file';
import { followOutput } from '../redirects';
import { startsByReadingStatus } from './status-reads';

export interface Errexit {
  /** It is `off` after `set +e`, and `ignored` in a condition, before `&&` or `||`, after `!` and under `run`. */
  readonly state: 'on' | 'not-yet-on' | 'off' | 'ignored';
  /** The code that has it so, if that is in the same file. */
  readonly cause: Span | null;
  /** For `off`: whether `set -e` is still to come. */
  isTakenBack: boolean;
}

export const ON: Errexit = { state: 'on', cause: null, isTakenBack: false };

/** How some code is run. */
export interface Context {
  readonly errexit: Errexit;
  /** Whether what it prints is piped or kept. */
  readonly isCaptured: boolean;
}

/** A statement, as it is run. */
export interface Place extends Context {
  readonly file: ScriptFile;
  readonly list: List;
  readonly index: number;
  readonly statement: Statement;
  /** Null at the top of a script or function. */
  readonly around: Around | null;
}

/** The command that a list is a part of, and what becomes of the list's status there. */
export interface Around {
  readonly place: Place;
  readonly command: Command;
  readonly status: 'passed-on' | 'exit-status' | 'tested' | 'forgotten';
}

/** A simple command, as it is run. */
export interface Call extends Context {
  readonly command: SimpleCommand;
}

/** One run through a script or function, without what it runs in the background, in `$( )` or before `|| true`. */
export class Trace {
  readonly places: Place[] = [];
  readonly calls: Call[] = [];
  /** How it leaves `set -e`. */
  readonly end: Errexit;

  constructor(
    list: List,
    private readonly file: ScriptFile,
    context: Context,
  ) {
    this.end = this.throughList(list, context, null);
  }

  private throughList(list: List, context: Context, around: Around | null): Errexit {
    const { file } = this;
    const { isCaptured } = context;
    let { errexit } = context;
    list.statements.forEach((statement, index) => {
      if (statement.broken || statement.terminator === '&') return;
      const place = { errexit, isCaptured, file, list, index, statement, around };
      this.places.push(place);
      errexit = this.throughStatement(place);
    });
    return errexit;
  }

  private throughStatement(place: Place): Errexit {
    const { statement, list, errexit } = place;
    const { links } = statement;
    const last = links.length - 1;
    const isForgiven =
      links[last].operator === '||' && ALWAYS_TRUE.includes(links[last].simple?.name ?? '');
    if (isForgiven) return errexit;
    let after = errexit;
    links.forEach((link, index) => {
      const isTested = index < last || link.negated;
      const end = this.throughLink(link, place, isTested ? ignoredIn(link, list) : errexit);
      if (!isTested) after = last === 0 ? end : either([errexit, end]);
    });
    return after;
  }

  private throughLink({ commands }: Link, place: Place, errexit: Errexit): Errexit {
    const isPipeline = commands.length > 1;
    let after = errexit;
    commands.forEach((command, index) => {
      const isPiped = index < commands.length - 1;
      const isCaptured = place.isCaptured || isPiped || followOutput(command, 1) === 'kept';
      if (command.type === 'simple') this.calls.push({ errexit, isCaptured, command });
      const isProcess = isPipeline || command.type === 'subshell';
      let status: Around['status'] = isProcess ? 'exit-status' : 'passed-on';
      if (isPiped || errexit !== place.errexit) status = 'tested';
      const end =
        command.type === 'simple'
          ? this.afterSimple(command, errexit)
          : this.throughCompound({ place, command, status }, { errexit, isCaptured });
      if (!isProcess) after = end;
    });
    return after;
  }

  private throughCompound(around: Around, context: Context): Errexit {
    const { command } = around;
    for (const condition of conditionsOf(command)) {
      const errexit = ignoredIn(condition.statements[0] ?? command, condition);
      this.throughList(condition, { ...context, errexit }, { ...around, status: 'tested' });
    }
    // The next round of a loop forgets the status, unless its condition asks for it.
    const isForgotten =
      command.type === 'loop' && !startsByReadingStatus(command.condition?.statements[0]);
    const inside: Around = isForgotten ? { ...around, status: 'forgotten' } : around;
    const ends = bodiesOf(command).map((body) => this.throughList(body, context, inside));
    const alwaysRuns = command.type === 'group' || command.type === 'loop';
    return either(alwaysRuns ? ends : [context.errexit, ...ends]);
  }

  private afterSimple(command: SimpleCommand, errexit: Errexit): Errexit {
    if (errexit.state === 'ignored') return errexit;
    const isOn = switchBy(command, this.file);
    if (isOn === false) {
      return errexit.state === 'on'
        ? { state: 'off', cause: command, isTakenBack: false }
        : errexit;
    }
    if (!isOn) return errexit;
    if (errexit.state === 'off') errexit.isTakenBack = true;
    return ON;
  }
}

function ignoredIn({ start, end }: Pick<Span, 'start' | 'end'>, { source }: List): Errexit {
  return { state: 'ignored', cause: { source, start, end }, isTakenBack: false };
}

/** Where paths meet, `set -e` has the benefit of the doubt. */
function either(ends: readonly Errexit[]): Errexit {
  return ends.find(({ state }) => state === 'on') ?? ends[0];
}

export function conditionsOf(command: Command): List[] {
  if (command.type === 'if') return command.branches.flatMap(({ condition }) => condition ?? []);
  return command.type === 'loop' && command.condition ? [command.condition] : [];
}

/** `set -$saved` and `eval "$saved"` put back options that only running the script would tell. */
const RESTORES_OPTIONS = /^(?:set|eval)\s+"?-?"?\$\{?[a-zA-Z_]\w*\}?"?$/;

/** True if a command may switch `set -e` on, false if it switches it off. */
function switchBy(command: SimpleCommand, file: ScriptFile): boolean | undefined {
  const callee = findFunction(command.name, file);
  if (callee) return switchLeftBy(callee);
  const mayRestore = command.name === 'set' || command.name === 'eval';
  return (mayRestore && RESTORES_OPTIONS.test(textOf(command))) || switchesOption(command, ERREXIT);
}

const switchesLeft = new WeakMap<FunctionDefinition, boolean | undefined>();

/** A function's `set +e` or `set -e` outlasts the call. */
function switchLeftBy({ definition, file }: Callee): boolean | undefined {
  if (switchesLeft.has(definition)) return switchesLeft.get(definition);
  const isNew = (name: string): boolean => {
    const callee = findFunction(name, file);
    return callee !== undefined && !switchesLeft.has(callee.definition);
  };
  const definitions = calleesFirst(definition.name, file, isNew);
  // Functions that call each other meet this answer.
  for (const each of definitions) switchesLeft.set(each, undefined);
  for (const each of definitions) switchesLeft.set(each, findSwitchLeft(each, file));
  return switchesLeft.get(definition);
}

function findSwitchLeft(definition: FunctionDefinition, file: ScriptFile): boolean | undefined {
  const switches = (command: Command): boolean =>
    command.type === 'simple' && switchBy(command, file) !== undefined;
  // After `local -`, the shell puts the options back.
  if (
    !commandsOf(definition).some(switches) ||
    /\blocal\s+-(?![\w-])/.test(textOfFunction(definition))
  ) {
    return;
  }
  const endFrom = (errexit: Errexit): Errexit['state'] =>
    new Trace(definition.body, file, { errexit, isCaptured: false }).end.state;
  if (endFrom(ON) === 'off') return false;
  return endFrom({ ...ON, state: 'off' }) === 'on' ? true : undefined;
}

/** Whether a statement's status counts without `set -e`: as that of its function or subshell, or in `$?`. */
export function statusCounts(place: Place): boolean {
  const { list, index, around, errexit } = place;
  const next = list.statements.at(index + 1);
  if (next) return asksForStatus(next, place);
  if (!around || around.status === 'tested') return true;
  if (around.status === 'forgotten') return false;
  const isSeen = errexit.state === 'on' || around.place.errexit.state === 'on';
  return (around.status === 'exit-status' && isSeen) || statusCounts(around.place);
}

function asksForStatus(statement: Statement, { list, file, errexit }: Place): boolean {
  if (startsByReadingStatus(statement)) return true;
  const [first] = statement.links;
  if (list.source.text.slice(first.start, first.end).includes('PIPESTATUS')) return true;
  const name = first.simple?.name;
  if (!name || PLAIN_TOOLS.has(name)) return false;
  // A function finds the status in `$?` too. After `set +e`, one that cannot be seen may be there for that.
  const body = findFunction(name, file)?.definition.body;
  if (body) return startsByReadingStatus(body.statements[0]);
  return errexit.state === 'off' && statement.links.length === 1 && !sourceClosure(file).isComplete;
}

/** The place and those around it, innermost first. */
export function placesAround(place: Place): Place[] {
  return place.around ? [place, ...placesAround(place.around.place)] : [place];
}
