// The code that a repair may start to check. Whatever is not known here may fail when all is well.
import { ALWAYS_TRUE } from '../harness/commands';
import { textOf } from '../lexer/source';
import type { Invocation } from '../model/commands/invocation';
import { failsForCertain, jumps } from '../model/jumps';
import { isUnknownCode } from '../model/outer-shell';
import { followOutput } from '../model/redirects';
import type { Unit } from '../model/scope';
import { perFile, type ScriptFile } from '../model/script-file';
import { bodiesOf, commandsIn } from '../parser/traverse';
import type { Command, Link, List, SimpleCommand, Statement } from '../parser/tree';
import { firstIndex } from '../support/binary-search';
import { memoize } from '../support/memoize';
import { calleeOf, leadingWords } from './callee';
import { isCheckingTool, isForDisplay, isTestExpression, printsFindings } from './checks';
import { mayBeCondition } from './conditions';
import { laterAcceptsNothing, laterResumes, nextStep } from './later-steps';
import { commentsOn } from './layout';
import { fillsMatch, isNegatedCheck } from './negation';
import { isReliable } from './reliable-tools';
import { within, type Site } from './site';
import { ANNOUNCES_FAILURE, EXCUSES_STATUS, IS_BAD_INPUT, SEARCHES, TIDIES } from './wording';

const MAX_CALL_DEPTH = 4;
/** They end with the status of their command. `timeout` and `xargs` have statuses of their own. */
const TRANSPARENT_WRAPPERS = ['env', 'command', 'builtin', 'time', 'nice', 'sudo', 'stdbuf'];

/** Whether the site's statement is known to end with 0 whenever all is well. */
export function isMeantToSucceed(site: Site): boolean {
  const { statement, list } = site;
  const comments = commentsOn(statement);
  if (EXCUSES_STATUS.test(comments) || ANNOUNCES_FAILURE.test(comments)) return false;
  // `{ step; true; }` is one way to write `step || true`.
  const next = statementAfter(site)?.links;
  if (next?.length === 1 && ALWAYS_TRUE.includes(next[0].name)) return false;
  return statementSucceeds(statement, list, site);
}

function statementAfter({ statement, list: { statements } }: Site): Statement | undefined {
  return statements.at(firstIndex(statements, ({ start }) => start >= statement.end));
}

/** Only the links from the last `||` on decide how a statement ends. */
function statementSucceeds(statement: Statement, list: List, site: Site): boolean {
  if (statement.terminator === '&') return true;
  const { settings } = site.unit.file;
  const fallback = statement.links.findLastIndex(({ operator }) => operator === '||');
  const links = statement.links.slice(Math.max(fallback, 0));
  const last = links[links.length - 1];
  if (isUnknownCode(last)) return false;
  if (
    links.slice(1).some((next, index) => mayBeCondition(links[index], next, statement, list, site))
  ) {
    return false;
  }
  // `step || false` insists on the step; `grep bad out && return 1` is meant to stop at its first link.
  if (failsForCertain(last, settings) || jumps(last, settings)) {
    return last.operator === '||' || (last.operator === '&&' && returnsSuccess(last));
  }
  if (last.negated) return !site.isKept && isNegatedCheck(last, statement, list, site.unit.file);
  return commandSucceeds(last, site);
}

function returnsSuccess({ simple }: Link): boolean {
  return simple !== null && /^return 0$/.test(textOf(simple));
}

/** A branch or a function that ends in `false` or `exit 1` reports a failure, which is meant to count. */
function listSucceeds(list: List, site: Site): boolean {
  const last = list.statements.at(-1);
  if (!last) return true;
  const { links } = last;
  const { settings } = site.unit.file;
  const end = links[links.length - 1];
  const onlyAnnounces = links.slice(0, -1).every(({ simple }) => simple?.name === 'echo');
  if (onlyAnnounces && (failsForCertain(end, settings) || jumps(end, settings))) {
    // In a function, `return 1` and `return $status` may be an answer.
    return site.callDepth === 0 || end.name !== 'return' || returnsSuccess(end);
  }
  return statementSucceeds(last, list, site);
}

function commandSucceeds(link: Link, outer: Site): boolean {
  const command = link.last;
  if (handlesComplaints(link)) return command.type === 'simple' && isStatusCheck(command, outer);
  const site = within({ link, command }, outer);
  switch (command.type) {
    case 'simple':
      return command.nameStart < 0
        ? assignmentSucceeds(command, site)
        : callSucceeds(command, site);
    case 'expression':
      return isTestExpression(command) && !fillsMatch(link);
    default:
      return bodiesOf(command).every((body) => listSucceeds(body, site));
  }
}

/** Whoever silences or keeps a command's complaints expects some. */
function handlesComplaints(link: Link): boolean {
  const destination = followOutput(link.last, 2);
  return destination === 'lost' || destination === 'kept';
}

function isStatusCheck(command: SimpleCommand, { unit }: Site): boolean {
  return calleeOf(command, unit.file).kind === 'status check';
}

/** An assignment ends with the status of its last `$( )`. */
function assignmentSucceeds({ assignments }: SimpleCommand, site: Site): boolean {
  const code = assignments
    .flatMap(({ expansions }) => expansions)
    .findLast((each) => each.code)?.code;
  if (!code) return true;
  const last = code.statements.at(-1)?.last;
  const keepsComplaints = last !== undefined && followOutput(last.last, 2) === 1;
  return !keepsComplaints && listSucceeds(code, { ...site, isKept: true });
}

function callSucceeds(command: SimpleCommand, site: Site): boolean {
  const { file } = site.unit;
  const { harness } = file.settings;
  const {
    kind,
    call,
    wrappers,
    body = functionsOf(site.unit).get(call.name),
  } = calleeOf(command, file);
  if (kind === 'status check') return true;
  if (
    !wrappers.every((name) => TRANSPARENT_WRAPPERS.includes(name) || harness.wrappers.has(name))
  ) {
    return false;
  }
  if (kind === 'assertion') return !site.isRetried && !keepsAnswer(site);
  if (kind === 'tool' && !body) return toolSucceeds(command, call, site);
  if (harness.housekeeping.has(call.name) || harness.generators.has(call.name)) return true;
  if (kind === 'computed' || harness.questions.includes(call.name)) return false;
  if (!programSucceeds(call, site)) return false;
  if (!body) return kind === 'program';
  if (mayReturnEarly(body)) return false;
  return (
    site.callDepth < MAX_CALL_DEPTH &&
    listSucceeds(body, { ...site, callDepth: site.callDepth + 1 })
  );
}

/** `test -d old || return` may mean that there is nothing to do. */
function mayReturnEarly(body: List): boolean {
  const text = textOf(body.statements[0]);
  return /(?:\btest|\[) [^\n&|]*(?:\|\| *return(?! 0)|&& *return [1-9])/.test(text);
}

/** `test_grep ERROR log >actual` */
function keepsAnswer({ keptIn, callDepth }: Site): boolean {
  return keptIn.length > 0 && callDepth === 0;
}

/** The functions that a test defines for itself. */
const functionsOf = memoize(({ list }: Unit) => {
  const definitions = commandsIn(list.statements).filter(
    (each: Command) => each.type === 'function',
  );
  return new Map(definitions.map(({ functionName: name, body }) => [name, body]));
});

function toolSucceeds(command: SimpleCommand, call: Invocation, site: Site): boolean {
  const operands = call.operands.map(textOf);
  if (isCheckingTool(call)) {
    if (site.isRetried) return false;
    // One that prints may be there for that: to fill a file, or to show what a later step judges.
    if (!printsFindings(command, call)) return true;
    return !site.isKept && !isForDisplay(command, call) && !isExpectedEmpty(operands, site);
  }
  if (call.spec?.role === 'filter' && call.operandsFor('input').length > 0 && !needsInput(site)) {
    return false;
  }
  const files = call.spec?.operands
    ? call.wordsFor('input', 'removed', 'path').map(textOf)
    : operands;
  const mayBeMissing = !call.has('force') && call.name !== 'mkdir' && files.some(isDoubtfulFile);
  return isReliable(call) && !mayBeMissing && !makesDirectoryAgain(command, call, site);
}

/** `sort log >actual` needs its file; `cat log` may show one in case it is there. */
function needsInput(site: Site): boolean {
  return site.isKeptByStatement && !isExpectedEmpty(site.keptIn, site);
}

/** `optional.conf`, or `*.log`, which may match nothing. */
function isDoubtfulFile(name: string): boolean {
  return IS_BAD_INPUT.test(name) || name.includes('*');
}

/** Without `-p`, `mkdir` fails the second time. */
function makesDirectoryAgain(command: SimpleCommand, call: Invocation, site: Site): boolean {
  if (call.name !== 'mkdir' || call.has('force')) return false;
  const text = textOf(command);
  const runsAgain = site.isInLoop || site.callDepth > 0 || site.unit.kind === 'helper';
  if (runsAgain) return !text.includes('$');
  return call.operands.some((word) => (directoriesMade(site.unit.file).get(textOf(word)) ?? 0) > 1);
}

const directoriesMade = perFile(({ lines }: ScriptFile) => {
  const counts = new Map<string, number>();
  for (const [, operands] of lines.text.matchAll(/\bmkdir ([^\n;&|]*)/g)) {
    for (const name of operands.trim().split(/\s+/)) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
});

/** The program under test is meant to succeed, unless its words or the steps after it say otherwise. */
function programSucceeds(call: Invocation, site: Site): boolean {
  const words = leadingWords(call);
  if (site.isRetried || words.some((word) => TIDIES.test(word))) return false;
  if (site.isKept && words.some((word) => SEARCHES.test(word))) return false;
  if (isExpectedEmpty(site.keptIn, site)) return false;
  if (site.callDepth > 0) return true;
  const { statement, unit } = site;
  return (
    !call.words.some((word) => IS_BAD_INPUT.test(textOf(word))) &&
    !ASSERTS_ABSENCE.test(nextStep(statement)) &&
    !laterResumes(statement, unit)
  );
}

/** After `frob create locked`, `test ! -e locked` says that the program was to refuse. */
const ASSERTS_ABSENCE =
  /^(?:! (?:test|\[+)|(?:test|\[+) !) -[edf] |^\w+_(?:is_missing|not_exists?) /;

function isExpectedEmpty(names: readonly string[], { statement, unit }: Site): boolean {
  return laterAcceptsNothing(names, statement, unit);
}
