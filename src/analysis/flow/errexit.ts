// Where `set -e` is at work in a Bats test, and what it does not see there.
import { COMPARISONS, GREPS, PLAIN_CHECKS, TESTS, TIDYING } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { bodiesOf, lastLink } from '../../parser/traverse';
import type {
  Command,
  Expression,
  FunctionDefinition,
  Link,
  List,
  SimpleCommand,
  Statement,
} from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { findFunction } from '../names/functions';
import { testUnits } from '../names/test-code';
import type { Unit } from '../scope';
import type { ScriptFile } from '../script-file';
import { hasOption, isArithmetic, isQuestion } from './conditionals';
import { hasOr } from './jumps';
import { followOutput } from './redirects';
import { startsByReadingStatus } from './status-reads';

/** A statement that runs with `set -e` in force. */
export interface Guarded {
  readonly statement: Statement;
  readonly list: List;
  readonly next: Statement | undefined;
  /** Whether the status of its list counts. */
  readonly lastCounts: boolean;
}

/** Those of a function's body. Conditions, substitutions and all but the last link of a chain are exempt. */
export function guardedStatements(list: List, lastCounts = true, found: Guarded[] = []): Guarded[] {
  const { statements } = list;
  let isOff = false;
  for (let index = 0; index < statements.length; index++) {
    const statement = statements[index];
    isOff = switchesOff(statement) ?? isOff;
    if (isOff || statement.broken || statement.terminator === '&') continue;
    const guarded = { statement, list, next: statements.at(index + 1), lastCounts };
    found.push(guarded);
    const link = lastLink(statement);
    if (link.negated || link.simple) continue;
    const { commands } = link;
    const command = commands[commands.length - 1];
    const isProcess = commands.length > 1 || command.type === 'subshell';
    for (const body of bodiesOf(command)) {
      // The next round of a loop forgets the status.
      guardedStatements(
        body,
        command.type !== 'loop' && (isProcess || statusCounts(guarded)),
        found,
      );
    }
  }
  return found;
}

/** Whether a statement's status goes on to count anyway: as that of its function or subshell, or in `$?`. */
export function statusCounts({ next, lastCounts }: Guarded): boolean {
  return next ? startsByReadingStatus(next) : lastCounts;
}

/** `set +e` or `set -e`. */
function switchesOff({ links }: Statement): boolean | undefined {
  const { simple } = links[0];
  const sign =
    simple?.name === 'set'
      ? / ([-+])(?:[a-z]*e[a-z]*\b|o errexit)/.exec(textOf(simple))?.[1]
      : undefined;
  return sign === undefined ? undefined : sign === '+';
}

/** Whether a statement's last word is a negated command that is meant to fail. */
export function endsInNegation(statement: Statement): boolean {
  const link = lastLink(statement);
  if (!link.negated) return false;
  const { commands, operator } = link;
  const [command] = commands;
  // `! rm old` is a way to ignore a failure, and `[ -n "$x" ] && ! a` is judged as a chain.
  const isTolerated =
    command.type === 'simple' &&
    commands.length === 1 &&
    (isTidying(command) || command.name === 'read');
  return !isTolerated && operator !== '&&';
}

function isTidying(command: SimpleCommand): boolean {
  return TIDYING.includes(command.name) && command.name !== 'mkdir' && !hasOption(command, /^-0$/);
}

/** Whether a statement is checks joined by `&&`, as opposed to a one-line conditional. */
export function joinsChecks(statement: Statement, list: List, harness: Harness): boolean {
  const { links } = statement;
  const last = lastLink(statement);
  if (links.length === 1 || hasOr(statement)) return false;
  const earlier = links.slice(0, -1);
  if (earlier.some((link) => mayAsk(link, list, harness))) return false;
  return (
    isCheckLink(last, list, harness) ||
    earlier.some((link) => isAssertion(link.commands[0], harness))
  );
}

function isCheckLink({ commands, negated }: Link, list: List, harness: Harness): boolean {
  const command = commands[commands.length - 1];
  if (command.type !== 'simple') {
    return command.type === 'expression' && !isArithmeticUpdate(command, list);
  }
  const { name } = command;
  const isPlain =
    (PLAIN_CHECKS.includes(name) || GREPS.includes(name)) && followOutput(command, 1) !== 'kept';
  return (negated && !isTidying(command)) || isPlain || isAssertion(command, harness);
}

function isAssertion(command: Command, { checkName }: Harness): boolean {
  return command.type === 'simple' && (checkName.test(command.name) || command.name === 'is');
}

function isArithmeticUpdate(command: Expression, list: List): boolean {
  return isArithmetic(command, list) && /\+\+|--|[^=!<>]=(?!=)/.test(textOf(command.words[0]));
}

/** Whether a link may decide if the rest applies: it looks at the surroundings or an option, not at a result. */
function mayAsk(link: Link, list: List, harness: Harness): boolean {
  const command = link.commands[link.commands.length - 1];
  const text = list.source.text.slice(link.start, link.end);
  if (
    command.type === 'simple' &&
    /^_*(?:is|has|have|can|skip)[_A-Z]|_(?:enabled|available|supported)$/.test(command.name)
  ) {
    return true;
  }
  if (!isQuestion(link, harness) || READS_RESULT.test(text)) return false;
  if (command.type === 'simple' && !TESTS.includes(command.name)) {
    return !GREPS.includes(command.name) && !COMPARISONS.includes(command.name);
  }
  return /^\S+\s+(?:!\s+)?(?:-[nzv]\s+"?\$(?!\()|"?\$\{?[A-Z\d#]|"?\$\(uname|"?\$\{?\w+\}?"?\s+\])/.test(
    text,
  );
}

const READS_RESULT = new RegExp(`\\$\\{?#?(?:${RUN.resultVariables.join('|')})\\b`);

/** The set-up functions of a Bats file, and all that they and its tests call with `set -e` in force. */
export function findGuardedFunctions(script: ScriptFile): Unit[] {
  const names = new Set(script.settings.harness.hooks.setUp);
  const add = (name: string): unknown => names.add(name);
  testUnits(script).forEach(({ list }) => guardedCalls(list).forEach(add));
  const units: Unit[] = [];
  // A set's iterator also yields what is added on the way.
  for (const name of names) {
    const callee = findFunction(name, script);
    if (!callee || callee.definition.title) continue;
    const list = callee.definition.body;
    units.push({ kind: 'helper', file: callee.file, list, notes: null, test: null });
    guardedCallsOf(callee.definition).forEach(add);
  }
  return units;
}

function guardedCalls(list: List): string[] {
  const names: string[] = [];
  guardedStatements(list).forEach(({ statement }) => {
    const link = lastLink(statement);
    const command = link.simple ?? link.commands[link.commands.length - 1];
    if (!link.negated && command.type === 'simple') names.push(command.name);
  });
  return names;
}

const guardedCallsOf = memoize(({ body }: FunctionDefinition) => [...new Set(guardedCalls(body))]);
