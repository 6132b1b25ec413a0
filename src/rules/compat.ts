// A suite that passes chainlint.pl must pass --compat, so here is what that tool lets through.
import { liftSpan, textOf } from '../lexer/source';
import { sourceClosure } from '../model/names/libraries';
import { outwards, type Scope } from '../model/scope';
import { perFile, type ScriptFile } from '../model/script-file';
import { readsStatus } from '../model/status/status-reads';
import type { Test } from '../parser/test-calls';
import { commandsIn, nestedLists, someWithin } from '../parser/traverse';
import type { Command, List, Loop, Statement } from '../parser/tree';
import { isOneLine, wordsOf } from '../parser/words';
import { memoize } from '../support/memoize';

const ENDS_CHAIN_QUIETLY = /(?:^|\s)(?:return|exit|continue|(?:return|exit)\s+\d+)$/;

/** chainlint.pl takes a call's first word for its name, and a redirection for more arguments. */
export function compatSeesTest({ command, operands, isHeredoc }: Test): boolean {
  if (command.assignments.length > 0) return false;
  return isHeredoc || operands.length > (command.redirects.length === 0 ? 1 : 2);
}

export function compatExcusesBreak(scope: Scope): boolean {
  const { list, statement, statementIndex, unit } = scope;
  return (
    isUnseen(scope, false) ||
    endsChainQuietly(statement) ||
    textOf(list.statements[statementIndex + 1].links[0].commands[0]).includes('$?') ||
    liftSpan(statement).end <= blanketExcuseEnd(unit.list)
  );
}

export function compatExcusesLoop(loop: Loop, { last: link }: Statement, scope: Scope): boolean {
  if (link.operator === '||' && link.name === 'echo' && wordsOf(link.last).length <= 2) return true;
  const isExcuse = (command: Command): boolean => mentionsLeaveOrStatus(command, scope.unit.test);
  return isUnseen(scope, true) || someWithin(loop, isExcuse);
}

/** Git's portability check sees `A=b function` only with a simple value and a `name () {` line. */
export function compatSeesPrefix({ name, assignments }: Command, script: ScriptFile): boolean {
  const isSimple = /^[A-Z\d_]+=(?:\w*|(['"]).*\1)$/s.test(
    textOf(assignments[assignments.length - 1]),
  );
  return isSimple && sourceClosure(script).files.some((file) => oneLineHeaders(file).has(name));
}

const oneLineHeaders = perFile(({ script }) => {
  const functions = script.functions.filter(({ source, start, body }) =>
    isOneLine({ source, start, end: body.statements[0].start }),
  );
  return new Set(functions.map(({ functionName }) => functionName));
});

/** It does not look into here-docs or `${…}`, and takes backquotes for parts of words. */
function isUnseen(scope: Scope, isLoop: boolean): boolean {
  return outwards(scope).some(({ origin, parent }) => {
    if (!origin || !parent) return false;
    const { word, expansion } = origin;
    const { start, quoted } = expansion;
    if (word.source.text[start] === '`' && (quoted || isLoop)) return true;
    if (parent.command.redirects.some(({ heredoc }) => heredoc?.content === word)) return true;
    return word.expansions.some((outer) => outer.start < start && start < outer.end);
  });
}

function endsChainQuietly({ source, start, end }: Statement): boolean {
  return ENDS_CHAIN_QUIETLY.test(source.text.slice(Math.max(start, end - 20), end));
}

function mentionsLeaveOrStatus(command: Command, test: Test | null): boolean {
  const words = command.type === 'simple' ? wordsOf(command) : command.words;
  const texts = [...words, ...command.redirects.map(({ target }) => target)].map(textOf);
  // In a double-quoted body it loses the inner quotes, and so sees the words between them.
  const isDoubleQuoted = test?.bodyWord && !test.isHeredoc && textOf(test.bodyWord).startsWith('"');
  const seen = isDoubleQuoted
    ? texts.filter((text) => !text.startsWith("'")).flatMap((text) => text.split(/[\s"\\]/))
    : texts;
  return readsStatus(command) || seen.some((text) => ['return', 'exit', '$?'].includes(text));
}

/** How far into the file an unchained statement before `false`, `return` or `exit` excuses. */
const blanketExcuseEnd = memoize((body: List): number => {
  let excusedEnd = -1;
  for (const { statements } of [body, ...commandsIn(body.statements).flatMap(nestedLists)]) {
    for (let index = 1; index < statements.length; index++) {
      const previous = statements[index - 1];
      const [next] = statements[index].links[0].commands;
      if (previous.terminator === '&' || endsChainQuietly(previous)) continue;
      const isEnding = ['false', 'return', 'exit'].includes(next.name);
      if (isEnding) excusedEnd = Math.max(excusedEnd, liftSpan(next).end);
    }
  }
  return excusedEnd;
});
