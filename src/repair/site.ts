// Where a statement stands, as far as that bears on what its status means.
import { textOf } from '../lexer/source';
import { keepsOutput } from '../model/redirects';
import { outwards, type Scope, type Unit } from '../model/scope';
import { someInList } from '../parser/traverse';
import type { Command, List, Loop, Statement } from '../parser/tree';
import { operatorOf } from '../parser/words';
import { memoize } from '../support/memoize';
import { isCaptured } from './captured';

export interface Site {
  readonly unit: Unit;
  /** The statement that a repair would check, and its list. Later steps follow this one. */
  readonly statement: Statement;
  readonly list: List;
  /** Whether what is printed there is piped, captured or kept in a file. */
  readonly isKept: boolean;
  /** Whether the statement itself does that, and not only the code around it. */
  readonly isKeptByStatement: boolean;
  /** The files and variables that keep it. */
  readonly keptIn: readonly string[];
  readonly isInLoop: boolean;
  /** In a condition, or in a loop that goes on until something works. */
  readonly isRetried: boolean;
  readonly callDepth: number;
}

/** For a statement of the scope's list. */
export function siteOf(statement: Statement, scope: Scope): Site {
  const { unit, list } = scope;
  // Whoever calls a function may capture what it prints.
  const isKept = unit.kind === 'helper' || isCaptured(list, unit.file);
  let site: Site = {
    unit,
    statement,
    list,
    isKept,
    isKeptByStatement: false,
    keptIn: [],
    isInLoop: false,
    isRetried: scope.role === 'condition',
    callDepth: 0,
  };
  for (const { role, parent } of outwards(scope)) {
    if (!parent) break;
    site = within(parent, site);
    if (role === 'substitution' || role === 'function') site = { ...site, isKept: true };
  }
  return { ...site, isKeptByStatement: false };
}

/** For the last statement of the loop that is the scope's current command. */
export function siteOfLoopEnd(statement: Statement, scope: Scope): Site {
  const site = within(scope, siteOf(statement, scope));
  return { ...site, list: (scope.command as Loop).body };
}

/** The site of the code in one stage of a pipeline, or in the function that it calls. */
export function within({ link, command }: Pick<Scope, 'link' | 'command'>, site: Site): Site {
  const keptIn = link.commands.slice(link.commands.indexOf(command)).flatMap(destinationsOf);
  const isKept = command !== link.last || keepsOutput(command);
  return {
    ...site,
    isKept: site.isKept || isKept,
    isKeptByStatement:
      site.isKeptByStatement || (command.type === 'simple' && (isKept || command.nameStart < 0)),
    keptIn: [...site.keptIn, ...keptIn],
    isInLoop: site.isInLoop || command.type === 'loop',
    isRetried: site.isRetried || (command.type === 'loop' && retries(command)),
  };
}

function destinationsOf(command: Command): string[] {
  const files = command.redirects.filter((redirect) => />[>|]?$/.test(operatorOf(redirect)));
  const assignments = command.type === 'simple' && command.nameStart < 0 ? command.assignments : [];
  return [
    ...files.map(({ target }) => textOf(target)).filter((name) => name !== '/dev/null'),
    ...assignments.map((word) => textOf(word).split('=')[0]),
  ];
}

/** `until frob ping`, `while ! test -e done`, or a `break` that may come before the body's end. */
const retries = memoize(({ keyword, condition, body }: Loop): boolean => {
  const last = condition?.statements.at(-1);
  const text = condition && last ? textOf(last.last) : '';
  const counts = /\s-(?:lt|le|gt|ge)\s/.test(text);
  if (!counts && (keyword === 'until' || /(?:^|\s)! |\s-z |!=/.test(text))) return true;
  const earlier = { ...body, statements: body.statements.slice(0, -1) };
  return someInList(earlier, (command) => command.type === 'simple' && command.name === 'break');
});
