import { BATS_WORDS } from '../harness/bats';
import { isPlain } from '../harness/harness';
import { SHARNESS_WORDS } from '../harness/sharness';
import { liftSpan, type Span } from '../lexer/source';
import { WordFlag } from '../lexer/tokens';
import type { ScriptFile, Settings } from '../model/script-file';
import { commandsIn } from '../parser/traverse';
import type { List } from '../parser/tree';

/** The first word of a line, if an argument follows it. */
const COMMAND_NAME = /^[ \t]*(\S+)[ \t]+[^\s(]/gm;

/** Whether a script is plain test code or has tests, counting those that something left open has swallowed. */
export function isTestScript({ script, lines, settings }: ScriptFile): boolean {
  const { tests, notes, list } = script;
  if (tests.length > 0 || isPlain(settings.harness)) return true;
  if (notes.errorCount === 0) return false;
  // A script that writes tests is none itself. But a here-doc that ran on to the tag of
  // another, inside a body, looks closed, and leaves that body's last quote open.
  const data = notes.problems.some(({ kind }) => kind === 'quote') ? [] : closedHeredocs(list);
  return [...lines.text.matchAll(COMMAND_NAME)].some(
    ({ 1: name, index }) =>
      declaresTest(name, settings) && !data.some(({ start, end }) => start <= index && index < end),
  );
}

function declaresTest(name: string, { harness, testFunctions }: Settings): boolean {
  if (harness.testForm === 'function') return name === BATS_WORDS.keyword;
  return testFunctions.has(name) || name.startsWith(`${SHARNESS_WORDS.testFunctionStem}$`);
}

function closedHeredocs({ statements }: List): Span[] {
  return commandsIn(statements)
    .flatMap(({ redirects }) => redirects)
    .flatMap(({ heredoc }) => heredoc?.content ?? [])
    .filter(({ flags }) => !(flags & WordFlag.Unclosed))
    .map((content) => liftSpan(content));
}
