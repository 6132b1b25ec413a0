// A suite that passes chainlint.pl must pass --compat, so here is what that tool lets through.
import { liftSpan, textOf } from '../lexer/source';
import { sourceClosure } from '../model/names/libraries';
import type { Scope } from '../model/scope';
import { perFile, type ScriptFile } from '../model/script-file';
import { readsStatus } from '../model/status/status-reads';
import { currentCommand, currentStatement, outwards } from '../model/surroundings';
import type { Test } from '../parser/test-calls';
import { commandsIn, nestedLists, someWithin } from '../parser/traverse';
import type { Command, List, Loop, SimpleCommand, Statement } from '../parser/tree';
import { isOneLine, wordsOf } from '../parser/words';
import { memoize } from '../support/memoize';

const ENDS_CHAIN_QUIETLY = /(?:^|\s)(?:return|exit|continue|(?:return|exit)\s+\d+)$/;

/** chainlint.pl takes a call's first word for its name, and a redirection for more arguments. */
export function compatSeesTest({ command, operands, isHeredoc }: Test): boolean {
  if (command.assignments.length > 0) return false;
  return (
    isHeredoc || operands.length > 2 || (operands.length === 2 && command.redirects.length === 0)
  );
}

export function compatExcusesBreak(scope: Scope): boolean {
  const { list, statementIndex, unit } = scope;
  const statement = currentStatement(scope);
  const [nextCommand] = list.statements[statementIndex + 1].links[0].commands;
  const { end } = liftSpan({ source: list.source, start: statement.start, end: statement.end });
  return (
    isUnseen(scope, false) ||
    endsChainQuietly(list, statement) ||
    list.source.text.slice(nextCommand.start, nextCommand.end).includes('$?') ||
    end <= blanketExcuseEnd(unit.list)
  );
}

export function compatExcusesLoop(loop: Loop, scope: Scope): boolean {
  const link = loop.body.statements[loop.body.statements.length - 1].last;
  const last = link.simple;
  if (link.operator === '||' && last?.name === 'echo' && wordsOf(last).length <= 2) return true;
  return (
    isUnseen(scope, true) ||
    someWithin(loop, (command) => mentionsLeaveOrStatus(command, scope.unit.test))
  );
}

/** Git's portability check sees `A=b function` only with a simple value and a `name () {` line. */
export function compatSeesPrefix(
  { name, assignments }: SimpleCommand,
  script: ScriptFile,
): boolean {
  if (!/^[A-Z\d_]+=(?:\w*|(['"]).*\1)$/s.test(textOf(assignments[assignments.length - 1]))) {
    return false;
  }
  return sourceClosure(script).files.some((file) => oneLineHeaders(file).has(name));
}

const oneLineHeaders = perFile(({ script }: ScriptFile) => {
  const functions = script.functions.filter(({ start, body }) =>
    isOneLine({ ...body, start, end: body.statements[0].start }),
  );
  return new Set(functions.map(({ functionName: name }) => name));
});

/** It does not look into here-docs or `${…}`, and takes backquotes for parts of words. */
function isUnseen(scope: Scope, isLoop: boolean): boolean {
  return outwards(scope).some(({ origin, parent }) => {
    if (!origin || !parent) return false;
    const { expansion, word } = origin;
    if (word.source.text[expansion.start] === '`' && (expansion.quoted || isLoop)) return true;
    if (currentCommand(parent).redirects.some(({ heredoc }) => heredoc?.content === word)) {
      return true;
    }
    return word.expansions.some(
      ({ start, end }) => start < expansion.start && expansion.start < end,
    );
  });
}

function endsChainQuietly({ source }: List, { start, end }: Statement): boolean {
  return ENDS_CHAIN_QUIETLY.test(source.text.slice(Math.max(start, end - 20), end));
}

function mentionsLeaveOrStatus(command: Command, test: Test | null): boolean {
  const words = command.type === 'simple' ? wordsOf(command) : command.words;
  const texts = [...words, ...command.redirects.map(({ target }) => target)].map(textOf);
  // In a double-quoted body it loses the inner quotes, and so sees the words between them.
  const isDoubleQuoted =
    test?.bodyWord?.source.text[test.bodyWord.start] === '"' && !test.isHeredoc;
  const seen = isDoubleQuoted
    ? texts.filter((text) => !text.startsWith("'")).flatMap((text) => text.split(/[\s"\\]/))
    : texts;
  return readsStatus(command) || seen.some((text) => ['return', 'exit', '$?'].includes(text));
}

/** How far into the file an unchained statement before `false`, `return` or `exit` excuses. */
const blanketExcuseEnd = memoize((body: List): number => {
  let excusedEnd = -1;
  for (const list of [body, ...commandsIn(body.statements).flatMap(nestedLists)]) {
    const { statements } = list;
    for (let index = 1; index < statements.length; index++) {
      const previous = statements[index - 1];
      const [next] = statements[index].links[0].commands;
      if (previous.terminator === '&' || endsChainQuietly(list, previous)) continue;
      if (next.type === 'simple' && ['false', 'return', 'exit'].includes(next.name)) {
        excusedEnd = Math.max(excusedEnd, liftSpan(next).end);
      }
    }
  }
  return excusedEnd;
});
