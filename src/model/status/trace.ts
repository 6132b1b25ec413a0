// One run through some code: how each statement runs, and with which options.
import type { CommandRole } from '../../harness/command-spec';
import { roleOf } from '../../harness/command-table';
import { textOf } from '../../lexer/source';
import { commandsIn } from '../../parser/traverse';
import type { Command, Expansion, List, Word } from '../../parser/tree';
import { expandingWords } from '../../parser/words';
import { innermostInvocation } from '../commands/invocation';
import { evaluatedCode, trapOf } from '../commands/quoted-code';
import { forgives } from '../jumps';
import { functionsOf, type Functions } from '../names/functions';
import { librariesOf } from '../names/libraries';
import { keepsOutput } from '../redirects';
import { helperUnit, type Role, type Scope, type Unit } from '../scope';
import { perFile, shellOf, type ScriptFile } from '../script-file';
import { perFunction } from '../summary/per-function';
import { mayExit } from './exits';
import {
  causeOf,
  changeBy,
  mayBeOn,
  merged,
  NO_OPTIONS,
  stopsAtFailure,
  switched,
  type Cause,
  type Options,
} from './options';

const OPEN_ROLES: readonly CommandRole[] = ['wrapper', 'interpreter', 'setting'];
const SWITCHING = ['set', 'shopt', 'trap', 'eval', 'builtin'];
const RESTORED: Options = { errexit: 'restored' };

/** How some code is run. */
export interface Context {
  readonly options: Options;
  /** Set where it runs for its status: in a condition, before `&&` or `||`, or after `!`. */
  readonly condition: Cause | null;
  /** Whether what it prints is piped or kept. */
  readonly isCaptured: boolean;
}

/** A statement as it is run, at its last command. */
export type Place = { readonly parent: Place | null } & Scope & Context;

/** A simple command as it is run. */
export type Call = Context & { readonly command: Command };

/**
 * What `set -e`, or an `ERR` trap in its place, does about a failure. It is `ignored` in a
 * condition, `off` once it has been switched off, and `none` if nothing asks for it.
 */
export function errexitIn({
  options,
  condition,
}: Context): 'on' | 'unknown' | 'ignored' | 'off' | 'none' {
  const { errexit, ERR, switchedOff } = options;
  if (!mayBeOn(errexit) && !mayBeOn(ERR)) return switchedOff ? 'off' : 'none';
  if (condition) return 'ignored';
  return stopsAtFailure(options) ? 'on' : 'unknown';
}

export function mayStopAtFailure({ options, condition }: Context): boolean {
  return !condition && (mayBeOn(options.errexit) || mayBeOn(options.ERR));
}

/** bash hands an `ERR` trap on to functions and subshells only under `set -E`. */
export function inherited(options: Options, file: ScriptFile): Options {
  const isDropped = mayBeOn(options.ERR) && !mayBeOn(options.errtrace) && shellOf(file) !== 'ksh';
  return isDropped ? { ...options, ERR: 'off' } : options;
}

export function plainContext(options: Options): Context {
  return { options, condition: null, isCaptured: false };
}

/** It leaves out what runs in the background or before `|| true`. */
export class Trace {
  readonly places: Place[] = [];
  readonly calls: Call[] = [];
  readonly end: Options;

  constructor(
    readonly unit: Unit,
    context: Context,
    private readonly functions = functionsOf(unit.file),
    /** The libraries that are being sourced, as one may lead back to another. */
    private readonly sourcing: readonly ScriptFile[] = [],
  ) {
    this.end = this.throughList(unit.list, 'unit', null, context);
  }

  private throughList(
    list: List,
    role: Role,
    parent: Place | null,
    context: Context,
    origin: Scope['origin'] = null,
  ): Options {
    const { unit } = this;
    const { condition, isCaptured } = context;
    return list.statements.reduce((options, statement, statementIndex) => {
      const { broken, terminator, links, last: link } = statement;
      if (broken || terminator === '&') return options;
      // prettier-ignore
      const place = {
        unit, file: unit.file, parent, list, role, origin, statement, statementIndex,
        link, linkIndex: links.length - 1, command: link.last, options, condition, isCaptured,
      };
      this.places.push(place);
      return links.length > 1 || link.negated ? this.throughChain(place) : this.throughLink(place);
    }, context.options);
  }

  private throughChain(place: Place): Options {
    const { links, last } = place.statement;
    const [placeCount, callCount] = [this.places.length, this.calls.length];
    const after = links.reduce((options, link, linkIndex) => {
      const condition =
        link !== last || link.negated ? causeOf('condition', link) : place.condition;
      const end = this.throughLink({
        ...place,
        link,
        linkIndex,
        command: link.last,
        options,
        condition,
      });
      return linkIndex === 0 ? end : merged(options, end);
    }, place.options);
    if (forgives(last)) [this.places.length, this.calls.length] = [placeCount, callCount];
    return after;
  }

  private throughLink(place: Place): Options {
    const { link, isCaptured, options } = place;
    if (!link.isPipeline) return this.throughCommand(place);
    for (const command of link.commands) {
      this.throughCommand({ ...place, command, isCaptured: isCaptured || command !== link.last });
    }
    return options;
  }

  private throughCommand(place: Place): Options {
    const { command, options, condition } = place;
    const isCaptured = place.isCaptured || keepsOutput(command);
    for (const word of expandingWords(command)) {
      for (const expansion of word.expansions) this.throughExpansion(expansion, word, place);
    }
    if (command.type !== 'simple') return this.throughCompound(place, isCaptured);
    const role = roleOf(command.name);
    // Most commands are standard tools, which neither run other code nor change an option.
    if (role && !OPEN_ROLES.includes(role) && !this.functions.find(command.name)) return options;
    this.calls.push({ options, condition, isCaptured, command });
    return switched(options, this.changeBy(command), command);
  }

  private throughExpansion(expansion: Expansion, word: Word, place: Place): void {
    const { type, start, end, code } = expansion;
    if (!code || type !== 'substitution') return;
    let options = inherited(place.options, place.file);
    if (shellOf(place.file) === 'bash' && !mayBeOn(options.inherit_errexit)) {
      options = switched(options, { errexit: 'off' }, { ...word, start, end }, 'substitution');
    }
    const context = { options, condition: place.condition, isCaptured: true };
    this.throughList(code, 'substitution', place, context, { expansion, word });
  }

  private throughCompound(place: Place, isCaptured: boolean): Options {
    const { command, file } = place;
    let options = command.type === 'subshell' ? inherited(place.options, file) : place.options;
    const through = (list: List, role: Role, condition = place.condition): Options =>
      this.throughList(list, role, place, { options, condition, isCaptured });
    const after = (condition: List | null, body: List, role: Role): Options => {
      const first = condition?.statements.at(0);
      if (condition && first) {
        options = through(condition, 'condition', causeOf('condition', first));
      }
      return through(body, role);
    };
    if (command.type === 'loop') return after(command.condition, command.body, 'loop');
    if (command.type === 'if') {
      const ends = command.branches.map(({ condition, body }) => after(condition, body, 'branch'));
      return (command.branches.at(-1)?.condition ? [options, ...ends] : ends).reduce(merged);
    }
    if (command.type === 'group') return through(command.body, 'group');
    if (command.type === 'subshell') through(command.body, 'subshell');
    const arms = command.type === 'case' ? command.arms : [];
    return arms.map((arm) => through(arm, 'branch')).reduce(merged, place.options);
  }

  /** What a command changes in the options of the shell that runs it. */
  private changeBy(command: Command): Options {
    const { functions, unit } = this;
    const { harness } = functions.settings;
    const { name } = command;
    const callee = functions.find(name);
    // ksh gives a function that is defined with the keyword options and traps of its own.
    if (callee?.hasKeyword && shellOf(unit.file) === 'ksh') return NO_OPTIONS;
    if (callee) return changeByCall(callee, functions);
    if (name === 'set' || name === 'shopt' || name === 'builtin' || name === 'command') {
      return changeBy(innermostInvocation(command, harness));
    }
    if (name === 'trap') return changeByTrap(command, functions);
    if (name !== 'eval') {
      return harness.loaders.has(name) ? this.changeBySourcing(command) : NO_OPTIONS;
    }
    const code = evaluatedCode(command);
    return code
      ? changeByCode(code, unit.file, functions, [...this.sourcing, unit.file])
      : RESTORED;
  }

  private changeBySourcing(command: Command): Options {
    const { sourcing, unit } = this;
    const changes = librariesOf(command, unit.file)
      .filter((library) => library.path !== unit.file.path && !sourcing.includes(library))
      .map((each) =>
        sourcing.length > 0 ? changeByLibrary(each, sourcing) : changeByTopLevel(each),
      );
    return changes.length > 0 ? changes.reduce((one, next) => switched(one, next, null)) : RESTORED;
  }
}

function changeByCode(
  list: List,
  file: ScriptFile,
  functions: Functions,
  sourcing?: ScriptFile[],
): Options {
  return new Trace(helperUnit(list, file), plainContext(NO_OPTIONS), functions, sourcing).end;
}

function changeByLibrary(library: ScriptFile, sourcing: readonly ScriptFile[] = []): Options {
  return changeByCode(library.script.list, library, functionsOf(library), [...sourcing, library]);
}

const changeByTopLevel = perFile(changeByLibrary);

/** An `ERR` trap that does not exit may still keep a record, or leave a loop. */
function changeByTrap(command: Command, functions: Functions): Options {
  const { signals, handler } = trapOf(command);
  if (!signals.includes('ERR')) return NO_OPTIONS;
  if (!handler) return { ERR: 'off' };
  return { ERR: mayExit(commandsIn(handler.statements), functions) ? 'on' : 'unknown' };
}

/** A function's `set +e` or `set -e` outlasts the call, unless it says `local -`. */
export const changeByCall = perFunction(
  ({ definition, body, commands, file }, functions): Options => {
    const maySwitch = ({ name }: Command): boolean => {
      const callee = functions.find(name);
      if (callee) return changeByCall(callee, functions) !== NO_OPTIONS;
      return SWITCHING.includes(name) || file.harness.loaders.has(name);
    };
    if (!commands.some(maySwitch) || /\blocal\s+-(?![\w-])/.test(textOf(definition))) {
      return NO_OPTIONS;
    }
    return changeByCode(body, file, functions);
  },
  NO_OPTIONS,
);
