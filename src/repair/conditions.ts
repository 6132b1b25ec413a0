// `a && b` is a chain of two steps, or else a way to write `if a; then b; fi`.
import { MESSAGES } from '../harness/wording';
import { textOf } from '../lexer/source';
import { followOutput } from '../model/redirects';
import type { ScriptFile } from '../model/script-file';
import { withLinks } from '../parser/link';
import type { Link, List, Statement } from '../parser/tree';
import { isAssignment, shareLine } from '../parser/words';
import { calleeOf, leadingWords } from './callee';
import { isCheckingTool } from './checks';
import { areAssertions } from './joined-checks';
import { indentAt } from './layout';
import { isReliable } from './reliable-tools';
import type { Site } from './site';
import { ASKS, SEARCHES, TIDIES } from './wording';

/** Whether a link may be there only to decide whether the next one runs. */
export function mayBeCondition(
  link: Link,
  next: Link,
  statement: Statement,
  list: List,
  site: Site,
): boolean {
  const { file } = site.unit;
  const purpose = purposeOf(link, file);
  if (purpose === 'action') return false;
  const isPair = statement.links.length === 2;
  const isOnOneLine = shareLine(link, next);
  // An `&&` at the end of a line is how a test says that a step must succeed.
  if (!isOnOneLine && !isPair) return purpose === 'question' && link === statement.links[0];
  if (purpose === 'program') {
    if (site.isInLoop && selects(next, isOnOneLine, site)) return true;
    // `frob lookup x && echo found`, as opposed to `frob add x && frob show x` or a round's `frob add $w && echo added`.
    const isWorkOfRound = site.isInLoop && textOf(link).includes('$');
    return (
      isPair && !isAligned(link, next) && !isWorkOfRound && purposeOf(next, file) !== 'program'
    );
  }
  return !areAssertions(withLinks(statement, [link, next]), list, file);
}

/** Steps of a chain start their lines one below the other, and what depends on a condition is indented. */
function isAligned(link: Link, next: Link): boolean {
  const { text } = link.source;
  const indent = indentAt(link.start, text);
  const isPlainBreak = !text.slice(link.end, next.start).includes('\\');
  return indent !== null && isPlainBreak && indent === indentAt(next.start, text);
}

/** An action fails only on an error, and a check or a program may be asked; a question is nothing but asked. */
export function purposeOf(
  link: Link,
  file: ScriptFile,
): 'action' | 'program' | 'check' | 'question' {
  const command = link.last;
  if (link.negated || followOutput(command, 2) === 'lost') return 'check';
  if (command.type !== 'simple') return command.type === 'expression' ? 'check' : 'program';
  if (isAssignment(command)) {
    const code = command.assignments.at(-1)?.expansions.findLast((each) => each.code)?.code;
    const last = code?.statements.at(-1)?.last;
    const inner = last ? purposeOf(last, file) : 'action';
    return inner === 'program' ? 'action' : inner;
  }
  const { kind, call } = calleeOf(command, file);
  const { harness } = file.settings;
  if (command.nameStart < 0 || harness.housekeeping.has(call.name)) return 'action';
  if (harness.questions.includes(call.name) || call.spec?.role === 'question') return 'question';
  if (kind === 'tool') {
    if (isReliable(call)) return 'action';
    return call.has('asks') && !isCheckingTool(call) ? 'question' : 'check';
  }
  const words = leadingWords(call);
  const isAsked =
    followOutput(command, 1) === 'lost' ||
    words.some((word) => ASKS.test(word) || SEARCHES.test(word) || TIDIES.test(word));
  return isAsked || kind === 'computed' || kind === 'assertion' ? 'check' : 'program';
}

/** In a loop, `frob knows $w && echo $w >>kept` may pick some of the words. */
function selects(action: Link, isOnOneLine: boolean, { isKept }: Site): boolean {
  const [command] = action.commands;
  const output = followOutput(command, 1);
  const isCollected = output === 'kept' || (output === 1 && isKept);
  const echoes = isCollected && MESSAGES.includes(action.name);
  return echoes || (isOnOneLine && (isAssignment(command) || (isCollected && output === 1)));
}
