import { SHARNESS_WORDS } from '../harness/sharness';
import { textOf } from '../lexer/source';
import type { Script } from '../parser/script-parser';
import { commandsIn } from '../parser/traverse';
import type { SimpleCommand } from '../parser/tree';
import { argumentsOf } from '../parser/words';
import type { ScriptFile } from '../model/script-file';
import { goesByExitStatus } from '../model/status/verdict';

const TEST_LIKE_NAME = /(?:^|_)(?:tests?|expect|it|should|spec)(?:_|$)|.test$/i;
const BODY_OF_STEPS = /['"][ \t]+'(?:\n|[^'\n]*&&)/;
const TAKES_ANY_TEXT = /^(?:test|echo|printf|sed|awk|perl|grep|trap|eval|alias)$/;

/** The calls that may be declaring the script's tests. Undefined if it is known to have tests. */
export function undeclaredTests(file: ScriptFile): string[] | undefined {
  const { script, lines } = file;
  if (script.tests.length === 0) return testLikeCalls(script);
  if (!goesByExitStatus(file)) return undefined;
  // In a plain script, `run_test 'title' '--option'` is a call like any other.
  return BODY_OF_STEPS.test(lines.text) ? testLikeCalls(script) : [];
}

/** The name of each call in the shape of `my_test [prereq] 'title' 'body'`. */
export function testLikeCalls({ list }: Script): string[] {
  return commandsIn(list.statements).flatMap((command) =>
    command.type === 'simple' && isTestLike(command) ? command.name : [],
  );
}

function isTestLike(command: SimpleCommand): boolean {
  const { name } = command;
  if (
    !/^[A-Za-z_][\w:.-]*$/.test(name) ||
    TAKES_ANY_TEXT.test(name) ||
    name === SHARNESS_WORDS.compare
  ) {
    return false;
  }
  const words = argumentsOf(command).map(textOf);
  if (words.length < 2 || words.length > 3 || words[0].startsWith('-')) return false;
  const [title, body] = words.slice(-2);
  if (body === '-') return isQuotedText(title) && command.redirects.some(({ heredoc }) => heredoc);
  if (!isQuotedText(body)) return false;
  if (TEST_LIKE_NAME.test(name)) return isQuotedText(title) || /\n|&&/.test(body);
  // Under any other name, `log 'warn' 'some text'` must not pass for a test.
  return isQuotedText(title) && /^['"]\n|^'.*&&/.test(body);
}

/** `"$1"` only passes something on. */
function isQuotedText(word: string): boolean {
  return /^['"]/.test(word) && !/^"\$[\w{}@*]+"$/.test(word);
}
