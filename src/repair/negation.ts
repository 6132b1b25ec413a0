// `! command` says that the command must fail, or else that its status is to be ignored.
import { roleOf } from '../harness/command-table';
import { textOf } from '../lexer/source';
import type { Invocation } from '../model/commands/invocation';
import { followOutput, keepsOutput } from '../model/redirects';
import type { ScriptFile } from '../model/script-file';
import { bodiesOf } from '../parser/traverse';
import type { Command, Link, List, SimpleCommand, Statement } from '../parser/tree';
import { calleeOf, leadingWords } from './callee';
import { isCaptured } from './captured';
import { isCheckingTool, isForDisplay, isTestExpression, printsFindings } from './checks';
import { insert, type Fix } from './edit';
import { nextStep } from './later-steps';
import { commentsOn } from './layout';
import { EXCUSES_STATUS, TIDIES, UNDOES } from './wording';

const MAX_CALL_DEPTH = 4;

/** Gives `set -e` a failing command that it does see. */
export function repairNegation(statement: Statement, list: List, file: ScriptFile): Fix | null {
  const link = statement.last;
  // After `&&`, a `|| false` would also answer for what comes before.
  if (link.operator === '&&' || statement.terminator === '&') return null;
  if (!isNegatedCheck(link, statement, list, file)) return null;
  return { edits: [insert(statement.end, ' || false')] };
}

/** Whether a negated link is known to be meant as a check. */
export function isNegatedCheck(
  link: Link,
  statement: Statement,
  list: List,
  file: ScriptFile,
): boolean {
  if (!link.negated || EXCUSES_STATUS.test(commentsOn(statement))) return false;
  const command = link.last;
  if (isTestExpression(command)) return !fillsMatch(link);
  return (
    givesVerdict(command, file, 0) &&
    !(isCaptured(list, file) && mayPrint(command, file)) &&
    !showsWhatIsJudged(command, statement, file)
  );
}

/** A check or the program under test, with no file that keeps what it prints. */
function givesVerdict(command: Command, file: ScriptFile, depth: number): boolean {
  if (keepsOutput(command) || followOutput(command, 2) === 'kept') return false;
  if (command.type === 'expression') return isTestExpression(command);
  if (command.type === 'simple') return callGivesVerdict(command, file, depth);
  const bodies = bodiesOf(command);
  return bodies.length > 0 && bodies.every((body) => endsInVerdict(body, file, depth));
}

function endsInVerdict(list: List, file: ScriptFile, depth: number): boolean {
  const last = list.statements.at(-1);
  if (!last || last.terminator === '&') return false;
  return givesVerdict(last.last.last, file, depth);
}

function callGivesVerdict(command: SimpleCommand, file: ScriptFile, depth: number): boolean {
  const { kind, call, body } = calleeOf(command, file);
  switch (kind) {
    case 'assertion':
      return true;
    case 'tool':
      return isCheckingTool(call) || (depth > 0 && PASSES_STATUS_ON.test(textOf(command)));
    case 'program':
      return !isChore(call);
    case 'function':
      if (!body || isChore(call) || wrapsTool(call) || depth === MAX_CALL_DEPTH) return false;
      return endsInVerdict(body, file, depth + 1);
    case 'computed':
      return depth > 0 && command.nameStart >= 0;
    case 'status check':
      return false;
  }
}

/** How a function ends that answers for itself, or runs the program under test. */
const PASSES_STATUS_ON = /^(?:return(?! 0)|false|eval)\b/;

/** `! frob stop` and `! as_root mkdir /mnt/x` go on whatever happens. */
function isChore(call: Invocation): boolean {
  return leadingWords(call).some(
    (word) => TIDIES.test(word) || UNDOES.test(word) || roleOf(word) === 'file tool',
  );
}

/** `! quietly shift` */
function wrapsTool({ words }: Invocation): boolean {
  const role = words.length > 0 ? roleOf(textOf(words[0])) : undefined;
  return role !== undefined && role !== 'check';
}

/** `! [[ $line =~ ([0-9]+) ]]` may be there to fill `BASH_REMATCH`. */
export function fillsMatch(link: Link): boolean {
  const { text } = link.source;
  return textOf(link).includes('=~') && text.includes('BASH_REMATCH', link.end);
}

function mayPrint(command: Command, file: ScriptFile): boolean {
  return command.type !== 'simple' || printsFindings(command, calleeOf(command, file).call);
}

/** `! diff -u a b` is there to show something, and so is `! diff a b` before `cmp a b`. */
function showsWhatIsJudged(command: Command, statement: Statement, file: ScriptFile): boolean {
  if (command.type !== 'simple') return false;
  const { kind, call } = calleeOf(command, file);
  if (kind !== 'tool' || !printsFindings(command, call)) return false;
  if (isForDisplay(command, call)) return true;
  const nextWords = nextStep(statement).split(/[\s;]+/);
  return (
    call.operands.length > 1 && call.operands.every((word) => nextWords.includes(textOf(word)))
  );
}
