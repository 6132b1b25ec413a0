// A test that was copied from its neighbour, and got only a new title.
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import type { Test } from '../../parser/test-calls';
import type { Word } from '../../parser/tree';

const OPTION = /(?<![\w-])--?[a-zA-Z][\w-]*/g;
/** "without --force", "no -f", "defaults to --short", "same as -q" */
const SPEAKS_OF_ABSENCE = /(?<![\w-])(?:without|w\/o|no|not|missing|defaults?|impl\w+|as|like)\b/i;
const PLACEHOLDER = /^\s*(?:skip|true|false|:)(?![\w-])/;
const ONLY_COMMENTS = /^(?:\s|#.*\n)*$/;

export interface LeftOutOption {
  readonly option: string;
  /** The title that names it, and that of the other test. */
  readonly title: Word;
  readonly twin: Word;
}

/** Where two neighbours have one body: an option that only one title names, and that the body lacks. */
export function optionLeftOut(first: Test, second: Test): LeftOutOption | undefined {
  if (!first.body || !second.body || !first.title || !second.title) return;
  if (first.body.end - first.body.start !== second.body.end - second.body.start) return;
  const body = textOf(first.body);
  if (body !== textOf(second.body) || PLACEHOLDER.test(body)) return;
  // Code between them may change what the body does.
  const { source, end } = first.command;
  const between = source.text.slice(
    first.isHeredoc ? first.bodyWord?.end : end,
    second.command.start,
  );
  if (!ONLY_COMMENTS.test(first.isHeredoc ? between.replace(/.*/, '') : between)) return;
  return findOption(second.title, first.title, body) ?? findOption(first.title, second.title, body);
}

function findOption(title: Word, twin: Word, body: string): LeftOutOption | undefined {
  const text = unquotedText(title);
  const known = new Set(`${unquotedText(twin)} ${body}`.match(OPTION));
  const option = [...text.matchAll(OPTION)].find(
    (match) => !known.has(match[0]) && !SPEAKS_OF_ABSENCE.test(text.slice(0, match.index)),
  )?.[0];
  return option === undefined ? undefined : { option, title, twin };
}
