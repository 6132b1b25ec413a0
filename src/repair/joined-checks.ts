// Under `set -e`, `a && b` is two assertions, or else a way to write `if a; then b; fi`.
import { RUN } from '../harness/run';
import { DESCRIBES_MACHINE, SAYS_FAILURE, SYSTEM_PATH } from '../harness/wording';
import { textOf } from '../lexer/source';
import { variablesIn } from '../model/effects/variables';
import { hasOr } from '../model/jumps';
import type { ScriptFile } from '../model/script-file';
import type { Link, List, Statement } from '../parser/tree';
import { firstIndex } from '../support/binary-search';
import { calleeOf } from './callee';
import { isCheckingTool, isTestExpression, printsFindings } from './checks';
import { insert, type Edit, type Fix } from './edit';
import { commentsOn, indentAt } from './layout';
import { isNegatedCheck } from './negation';
import { ASKS, EXCUSES_STATUS, IS_BAD_INPUT } from './wording';

/** How many statements back a variable may have been filled, and still be what this one is about. */
const FRESH_RESULT = 5;
const LONGEST_LOOK_BACK = 1000;
/** Such a comment covers the whole statement, and would cover only one of its parts. */
const DIRECTIVE = /#\s*(?:shellcheck|chainlint)\b/i;
/** `$status -ne 0`, `$count -gt 0`, `-s err`, `-n "$errors"`: something went wrong. */
const FINDS_TROUBLE =
  /!=|-ne |(?:-gt|>) +["']?0\b|(?:-ge|-eq|==?) +["']?[1-9]\d*\b|\b0["']? +-lt|-[ns] |^!|\[ ! /;

const WANTS_NO_TROUBLE = /(?:-eq|\s==?) +(?:["']?0\b|""|'')|-z |^(?:exit|return) /;

/** Gives each check a statement of its own, where `set -e` sees it. */
export function repairJoinedChecks(statement: Statement, list: List, file: ScriptFile): Fix | null {
  if (DIRECTIVE.test(commentsOn(statement))) return null;
  if (!areAssertions(statement, list, file)) return null;
  const { links } = statement;
  const lineBreak = lineBreakFor(statement, file);
  const edits = links.slice(1).map((link, index) => part(links[index], link, lineBreak));
  if (statement.last.negated) edits.push(insert(statement.end, ' || false'));
  return { edits };
}

/** Whether each link of an `&&` chain is known to be an assertion. */
export function areAssertions(statement: Statement, list: List, file: ScriptFile): boolean {
  const { links } = statement;
  if (links.length === 1 || hasOr(statement) || statement.terminator === '&') return false;
  // In `frob bad && test $? = 1` the first link is meant to fail.
  if (/\$\?|PIPESTATUS/.test(textOf(statement))) return false;
  if (EXCUSES_STATUS.test(commentsOn(statement))) return false;
  const isSilentCheck = (link: Link): boolean =>
    link.negated ? isNegatedCheck(link, statement, list, file) : onlyJudges(link, file);
  const results = freshResults(statement, file);
  return (
    links.every(isSilentCheck) &&
    links.slice(1).every((next, index) => mustHold(links[index], next, list, results, file))
  );
}

/** A check that shows nothing: `… && diff a b` may be there to show why. */
function onlyJudges(link: Link, file: ScriptFile): boolean {
  const command = link.last;
  if (command.type !== 'simple') return isTestExpression(command) || isComparison(link);
  const { kind, call } = calleeOf(command, file);
  if (kind === 'assertion') return !ASKS.test(call.name);
  return kind === 'tool' && isCheckingTool(call) && !printsFindings(command, call);
}

/** `(( count == 2 ))`, which changes nothing. */
function isComparison(link: Link): boolean {
  return /^\(\([\w\s$#@{}[\]]+(?:[=!<>]=|[<>])[\w\s$]+\)\)$/.test(textOf(link));
}

/** Whether a check is known to be no mere condition for the next. */
function mustHold(
  link: Link,
  next: Link,
  list: List,
  results: readonly string[],
  file: ScriptFile,
): boolean {
  const command = link.last;
  if (command.type === 'simple' && calleeOf(command, file).kind === 'assertion') {
    return !link.negated;
  }
  const [text, nextText] = [textOf(link), textOf(next)];
  if (DESCRIBES_MACHINE.test(text) || SYSTEM_PATH.test(text) || SAYS_FAILURE.test(text)) {
    return false;
  }
  const subjects = variablesIn(text).filter((name) => results.includes(name));
  if (areAlike(text, nextText) || searchOneInput(link, next, file)) return true;
  if (FINDS_TROUBLE.test(text)) {
    // `[ -n "$id" ] && [ "$id" != 0 ]` says two things of one result.
    const isSameSubject = subjects.some((name) => variablesIn(nextText).includes(name));
    const isPair = !link.negated && isTestExpression(next.last);
    return isSameSubject && isPair && !isJudgedLater(subjects, next, list);
  }
  // `[ "$(frob mode)" = fast ] && [ -e cache ]` may be an `if`; with two results, or `$status`, it is none.
  const readsResult = (code: string): boolean =>
    /\$\((?!\()/.test(code) || variablesIn(code).some((name) => results.includes(name));
  return readsResult(text) && (readsResult(nextText) || subjects.includes('status'));
}

/** `[ $status -ne 0 ] && [ $status -ne 2 ]` is no assertion if `[ $status -eq 0 ]` follows. */
function isJudgedLater(names: readonly string[], { end }: Link, list: List): boolean {
  const index = firstIndex(list.statements, ({ start }) => start >= end);
  return list.statements
    .slice(index, index + FRESH_RESULT)
    .map((statement) => textOf(statement))
    .some(
      (text) =>
        WANTS_NO_TROUBLE.test(text) && variablesIn(text).some((name) => names.includes(name)),
    );
}

/** `test ! -e a.o && test ! -e a.obj`: one test of two files. */
function areAlike(text: string, nextText: string): boolean {
  const fileTest = /^((?:! )?(?:test|\[\[?) +(?:! +)?-[defhLx]) +"?([^\s"]+)"?(?: +\]\]?)?$/;
  const [first, second] = [text, nextText].map((each) => fileTest.exec(each));
  if (!first || !second || first[1] !== second[1]) return false;
  // `[ -e log ] && [ -e log.1 ]` and `[ -d optional ] && [ -d cache ]` may check the second only if the first is there.
  return first[1].includes('!') || !(second[2].startsWith(first[2]) || IS_BAD_INPUT.test(first[2]));
}

/** `grep -q one log && grep -q two log` */
function searchOneInput(link: Link, next: Link, file: ScriptFile): boolean {
  const [first, second] = [link, next].map((each) => {
    const command = each.simple;
    const call = command && calleeOf(command, file).call;
    return call?.name.endsWith('grep') ? call.operandsFor('input').map(textOf).join(' ') : '';
  });
  return first !== '' && first === second;
}

/** The variables that hold what a command has just given, and that it was not allowed to fail in. */
function freshResults({ source, start }: Statement, { settings }: ScriptFile): string[] {
  // By the text, so as to see past the start of a branch or a loop.
  const names = source.text
    .slice(Math.max(start - LONGEST_LOOK_BACK, 0), start)
    .split(/[\n;]/)
    .map((text) => text.trim())
    .filter((text) => text !== '' && !text.startsWith('#'))
    .slice(-FRESH_RESULT)
    .filter((text) => !DESCRIBES_MACHINE.test(text) && !/\|\||2> *\/dev\/null/.test(text))
    .flatMap((text) => /(?:^|\s)(\w+)="?(?:\$\((?!\()|`)/.exec(text)?.[1] ?? []);
  return settings.harness.run ? [...names, ...RUN.resultVariables] : names;
}

/** A new line that is indented as the statement is; null if the statement shares its line. */
function lineBreakFor({ source, start, end }: Statement, { lines }: ScriptFile): string | null {
  const { text } = source;
  const indent = indentAt(start, text);
  // A here-doc's text must follow the line that announces it.
  if (indent === null || /(?<!<)<<(?!<)/.test(text.slice(start, end))) return null;
  return (lines.text.includes('\r\n') ? '\r\n' : '\n') + indent;
}

/** Replaces the `&&` between two links. */
function part(link: Link, next: Link, lineBreak: string | null): Edit {
  const [start, end] = [link.end, next.start];
  const gap = link.source.text.slice(start, end);
  const guard = link.negated ? ' || false' : '';
  const operator = /^(?:[ \t]|\\\r?\n)*&&(?:[ \t]*\\\r?\n)*/.exec(gap)?.[0] ?? '';
  const rest = gap.slice(operator.length);
  if (!rest.includes('\n')) return { start, end, text: guard + (lineBreak ?? '; ') };
  // Comments and here-docs in the gap stay where they are.
  if (lineBreak === null) return { start, end: start + operator.length, text: guard };
  return { start, end, text: guard + rest.replace(/(?:[ \t]*\r?\n[ \t]*)/g, lineBreak) };
}
