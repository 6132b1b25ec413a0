// One run through some code: how each statement runs, and with which options.
import type { Span } from '../../lexer/source';
import type { CommandRole } from '../../harness/command-spec';
import { roleOf } from '../../harness/command-table';
import { ALWAYS_TRUE } from '../../harness/commands';
import { bodiesOf } from '../../parser/traverse';
import type {
  Command,
  Expansion,
  Link,
  List,
  SimpleCommand,
  Statement,
  Word,
} from '../../parser/tree';
import { expandingWords } from '../../parser/words';
import { innermostInvocation } from '../commands/invocation';
import {
  commandsOf,
  functionsOf,
  textOfFunction,
  type Callee,
  type Functions,
} from '../names/functions';
import { librariesOf } from '../names/libraries';
import { evaluatedCode } from '../order/evaluated-code';
import { followOutput } from '../redirects';
import type { Role, Scope, Unit } from '../scope';
import { perFile, type ScriptFile } from '../script-file';
import { shellOf } from '../shell';
import { perFunction } from '../summary/per-function';
import {
  causeOf,
  changeBy,
  ERREXIT_OFF,
  ERREXIT_RESTORED,
  mayBeOn,
  merged,
  NO_OPTIONS,
  switched,
  type Cause,
  type Options,
} from './options';
import { changeByTrap } from './traps';

const OPEN_ROLES: readonly CommandRole[] = ['wrapper', 'interpreter', 'setting'];
const SWITCHING = ['set', 'shopt', 'trap', 'eval', 'builtin'];

/** How some code is run. */
export interface Context {
  readonly options: Options;
  /** Set where it runs for its status: in a condition, before `&&` or `||`, or after `!`. */
  readonly condition: Cause | null;
  /** Whether what it prints is piped or kept. */
  readonly isCaptured: boolean;
}

/** A statement as it is run. Its current command is its last; that of its parent holds its list. */
export interface Place extends Scope, Context {
  readonly parent: Place | null;
  readonly statement: Statement;
}

/** A simple command as it is run. */
export interface Call extends Context {
  readonly command: SimpleCommand;
}

/**
 * What `set -e`, or an `ERR` trap in its place, does about a failure. It is `ignored` in a
 * condition, `off` once it has been switched off, and `none` if nothing asks for it.
 */
export type Errexit = 'on' | 'unknown' | 'ignored' | 'off' | 'none';

export function errexitIn({ options, condition }: Context): Errexit {
  const { errexit, ERR, switchedOff } = options;
  if (!mayBeOn(errexit) && !mayBeOn(ERR)) return switchedOff ? 'off' : 'none';
  if (condition) return 'ignored';
  return errexit === 'on' || ERR === 'on' ? 'on' : 'unknown';
}

export function mayStopAtFailure(context: Context): boolean {
  const errexit = errexitIn(context);
  return errexit === 'on' || errexit === 'unknown';
}

/** bash hands an `ERR` trap on to functions and subshells only under `set -E`. */
export function inherited(options: Options, file: ScriptFile): Options {
  const isDropped = mayBeOn(options.ERR) && !mayBeOn(options.errtrace) && shellOf(file) !== 'ksh';
  return isDropped ? { ...options, ERR: 'off' } : options;
}

export function plainContext(options: Options): Context {
  return { options, condition: null, isCaptured: false };
}

export function unitOf(list: List, file: ScriptFile): Unit {
  return { kind: 'helper', file, list, notes: null, test: null };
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
    { options, condition, isCaptured }: Context,
    origin: Scope['origin'] = null,
  ): Options {
    const { unit } = this;
    const { statements } = list;
    for (let statementIndex = 0; statementIndex < statements.length; statementIndex++) {
      const statement = statements[statementIndex];
      if (statement.broken || statement.terminator === '&') continue;
      const linkIndex = statement.links.length - 1;
      const link = statement.links[linkIndex];
      const stageIndex = link.commands.length - 1;
      // prettier-ignore
      const place = {
        unit, parent, list, role, origin, statementIndex, linkIndex, stageIndex,
        statement, options, condition, isCaptured,
      };
      this.places.push(place);
      options =
        linkIndex > 0 || link.negated ? this.throughChain(place) : this.throughLink(link, place);
    }
    return options;
  }

  private throughChain(place: Place): Options {
    const { statement, list, linkIndex: last } = place;
    const { links } = statement;
    const [placeCount, callCount] = [this.places.length, this.calls.length];
    let { options } = place;
    links.forEach((link, linkIndex) => {
      const condition =
        linkIndex < last || link.negated ? conditionAt(link, list) : place.condition;
      const stageIndex = link.commands.length - 1;
      const end = this.throughLink(link, { ...place, linkIndex, stageIndex, options, condition });
      options = linkIndex === 0 ? end : merged(options, end);
    });
    if (links[last].operator === '||' && ALWAYS_TRUE.includes(links[last].name)) {
      [this.places.length, this.calls.length] = [placeCount, callCount];
    }
    return options;
  }

  private throughLink({ commands }: Link, place: Place): Options {
    if (commands.length === 1) return this.throughCommand(commands[0], place);
    for (let stageIndex = 0; stageIndex < commands.length; stageIndex++) {
      const isCaptured = place.isCaptured || stageIndex < commands.length - 1;
      this.throughCommand(commands[stageIndex], { ...place, stageIndex, isCaptured });
    }
    return place.options;
  }

  private throughCommand(command: Command, place: Place): Options {
    const { options, condition } = place;
    const isCaptured = place.isCaptured || followOutput(command, 1) === 'kept';
    for (const word of expandingWords(command)) {
      for (const each of word.expansions) {
        if (each.code) this.throughSubstitution(each.code, word, each, place);
      }
    }
    if (command.type !== 'simple') {
      return this.throughCompound(command, place, { options, condition, isCaptured });
    }
    const role = roleOf(command.name);
    // Most commands are standard tools, which neither run other code nor change an option.
    if (role && !OPEN_ROLES.includes(role) && !this.functions.find(command.name)) return options;
    this.calls.push({ options, condition, isCaptured, command });
    return switched(options, this.changeBy(command), command);
  }

  private throughSubstitution(code: List, word: Word, expansion: Expansion, place: Place): void {
    const { type, start, end } = expansion;
    if (type !== 'substitution') return;
    const { file } = this.unit;
    let options = inherited(place.options, file);
    if (shellOf(file) === 'bash' && !mayBeOn(options.inherit_errexit)) {
      options = switched(options, ERREXIT_OFF, { source: word.source, start, end }, 'substitution');
    }
    const context = { options, condition: place.condition, isCaptured: true };
    this.throughList(code, 'substitution', place, context, { expansion, word });
  }

  private throughCompound(command: Command, place: Place, context: Context): Options {
    let { options } = context;
    const through = (list: List, role: Role, condition = context.condition): Options =>
      this.throughList(list, role, place, { options, condition, isCaptured: context.isCaptured });
    const throughCondition = (list: List | null): void => {
      const first = list?.statements.at(0);
      if (list && first) options = through(list, 'condition', conditionAt(first, list));
    };
    switch (command.type) {
      case 'group':
        return through(command.body, 'group');
      case 'subshell':
        options = inherited(options, this.unit.file);
        through(command.body, 'subshell');
        return context.options;
      case 'loop':
        throughCondition(command.condition);
        return through(command.body, 'loop');
      case 'if': {
        const ends = command.branches.map(({ condition, body }) => {
          throughCondition(condition);
          return through(body, 'branch');
        });
        return command.branches.at(-1)?.condition
          ? ends.reduce(merged, options)
          : ends.reduce(merged);
      }
      default:
        return bodiesOf(command)
          .map((arm) => through(arm, 'branch'))
          .reduce(merged, options);
    }
  }

  /** What a command changes in the options of the shell that runs it. */
  private changeBy(command: SimpleCommand): Options {
    const { functions, unit } = this;
    const { harness } = functions.settings;
    const { name } = command;
    const callee = functions.find(name);
    if (callee) {
      return hasOwnOptions(callee, unit.file) ? NO_OPTIONS : changeByCall(callee, functions);
    }
    if (name === 'set' || name === 'shopt' || name === 'builtin' || name === 'command') {
      const invocation = innermostInvocation(command, harness);
      return ['set', 'shopt'].includes(invocation.name) ? changeBy(invocation) : NO_OPTIONS;
    }
    if (name === 'trap') return changeByTrap(command, functions);
    if (name === 'eval') {
      const code = evaluatedCode(command);
      return code ? this.changeByCode(code, unit.file, functions) : ERREXIT_RESTORED;
    }
    return harness.loaders.has(name) ? this.changeBySourcing(command) : NO_OPTIONS;
  }

  private changeBySourcing(command: SimpleCommand): Options {
    const { file } = this.unit;
    const libraries = librariesOf(command, file, file).filter(
      (library) => library.path !== file.path && !this.sourcing.includes(library),
    );
    if (libraries.length === 0) return ERREXIT_RESTORED;
    const changeByLibrary = (library: ScriptFile): Options =>
      this.sourcing.length === 0
        ? changeByTopLevel(library)
        : this.changeByCode(library.script.list, library, functionsOf(library));
    return libraries.map(changeByLibrary).reduce((one, next) => switched(one, next, null));
  }

  private changeByCode(list: List, file: ScriptFile, functions: Functions): Options {
    const sourcing = [...this.sourcing, file];
    return new Trace(unitOf(list, file), plainContext(NO_OPTIONS), functions, sourcing).end;
  }
}

function conditionAt({ start, end }: Pick<Span, 'start' | 'end'>, { source }: List): Cause {
  return causeOf('condition', { source, start, end });
}

const changeByTopLevel = perFile((library: ScriptFile): Options => {
  const unit = unitOf(library.script.list, library);
  return new Trace(unit, plainContext(NO_OPTIONS), functionsOf(library), [library]).end;
});

/** A function's `set +e` or `set -e` outlasts the call, unless it says `local -`. */
export const changeByCall = perFunction(
  ({ definition, file }: Callee, functions: Functions): Options => {
    const switches = commandsOf(definition).some((command) => maySwitch(command, functions));
    if (!switches || /\blocal\s+-(?![\w-])/.test(textOfFunction(definition))) return NO_OPTIONS;
    return new Trace(unitOf(definition.body, file), plainContext(NO_OPTIONS), functions).end;
  },
  NO_OPTIONS,
);

function maySwitch(command: Command, functions: Functions): boolean {
  const name = command.type === 'simple' ? command.name : '';
  const callee = functions.find(name);
  return callee
    ? changeByCall(callee, functions) !== NO_OPTIONS
    : SWITCHING.includes(name) || functions.settings.harness.loaders.has(name);
}

/** ksh gives a function that is defined with the keyword options and traps of its own. */
function hasOwnOptions({ definition: { body, start } }: Callee, caller: ScriptFile): boolean {
  return shellOf(caller) === 'ksh' && body.source.text.startsWith('function', start);
}
