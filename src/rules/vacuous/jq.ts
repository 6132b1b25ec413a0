import { literalValue, unquotedText } from '../../lexer/unquote';
import { mayVanish } from '../../parser/test-calls';
import type { Word } from '../../parser/tree';
import { mayMultiply } from '../../parser/words';
import { mayHaveInput, outputIsRead, outwards } from '../../model/surroundings';
import type { Scope } from '../../model/scope';

export type JqFlaw = 'no -e' | 'assigns' | 'builds' | 'no input';

const VALUES_OF_OPTION: Readonly<Record<string, number | undefined>> = {
  '--arg': 2, '--argjson': 2, '--slurpfile': 2, '--rawfile': 2, '--indent': 1, '-L': 1,
}; // prettier-ignore
const INNERMOST_BRACKETS = /[([{][^()[\]{}]*[)\]}]/g;

/** Why a `jq` whose output nothing reads cannot fail. */
export function flawOfJq(words: readonly Word[], scope: Scope): JqFlaw | undefined {
  const operands: Word[] = [];
  const options: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const text = literalValue(words[index]) ?? '';
    if (/^--?[a-zA-Z]/.test(text)) options.push(text);
    else operands.push(words[index]);
    index += text.startsWith('-') ? (VALUES_OF_OPTION[text] ?? 0) : 0;
  }
  const has = (letter: string, long: string): boolean =>
    options.some((each) => each === long || (each[1] !== '-' && each.includes(letter)));
  if (operands.length === 0 || has('f', '--from-file') || mayVanish(operands[0])) return;
  const setsStatus = has('e', '--exit-status');
  const hasInput =
    operands.length > 1 ||
    has('n', '--null-input') ||
    mayMultiply(operands[0]) ||
    mayHaveInput(scope);
  if (setsStatus && !hasInput) return 'no input';
  if (outputIsRead(scope) || outwards(scope).some(({ role }) => role === 'function')) return;
  const result = resultOf(operands[0]);
  const compares = /[=!]=|[<>]/.test(result);
  if (!setsStatus) return compares ? 'no -e' : undefined;
  if (/^\s*@\s*$/.test(result)) return 'builds';
  return !compares && /(?<![|+*/%-])=/.test(result) ? 'assigns' : undefined;
}

/** The last stage of a filter, without its strings, and with `_` for parentheses and `@` for other brackets. */
function resultOf(filter: Word): string {
  let text = unquotedText(filter).replace(/"(?:[^"\\]|\\.)*"/g, '""');
  if (/\b(?:if|error|halt_error)\b/.test(text)) return '';
  for (let before = ''; before !== text;) {
    [before, text] = [
      text,
      text.replace(INNERMOST_BRACKETS, (inner) => (inner[0] === '(' ? '_' : '@')),
    ];
  }
  return text.split(/\|(?!=)/).at(-1) ?? '';
}
