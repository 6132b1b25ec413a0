// A test that was copied from its neighbour, and got only a new title, or not even that.
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import type { Unit } from '../../model/scope';
import { lineOf, type ScriptFile } from '../../model/script-file';
import type { Test } from '../../parser/test-calls';
import { indexBy } from '../../support/multimap';
import { reportPair, type Report } from '../rule';

const OPTION = /(?<![\w-])--?[a-zA-Z][\w-]*/g;
/** "without --force", "no -f", "defaults to --short", "same as -q" */
const SPEAKS_OF_ABSENCE = /(?<![\w-])(?:without|w\/o|no|not|missing|defaults?|impl\w+|as|like)\b/i;
const PLACEHOLDER = /^\s*(?:skip|true|false|:)(?![\w-])/;
const ONLY_COMMENTS = /^(?:\s|#.*\n)*$/;

export function checkTitles({ file }: Unit): Report[] {
  const titles = file.script.tests.flatMap(({ title }) => title ?? []);
  return [...indexBy(titles, (title) => [textOf(title)]).values()].flatMap(([first, ...others]) =>
    others.map((title) => {
      const message = `the test on line ${lineOf(first, file)} has this title too, so Bats refuses the file or runs one of them twice; rename one`;
      return reportPair(title, message, first, 'the first test of this title');
    }),
  );
}

export function checkCopies({ file }: Unit): Report[] {
  const { tests } = file.script;
  const reports: Report[] = [];
  for (let index = 1; index < tests.length; index++) {
    const first = tests[index - 1];
    const second = tests[index];
    if (!haveOneBody(first, second)) continue;
    const report = checkOptions(second, first, file) ?? checkOptions(first, second, file);
    if (report && report.start !== reports.at(-1)?.start) reports.push(report);
  }
  return reports;
}

function haveOneBody({ body, isHeredoc, bodyWord, command }: Test, second: Test): boolean {
  if (!body || !second.body || body.end - body.start !== second.body.end - second.body.start) {
    return false;
  }
  if (textOf(body) !== textOf(second.body) || PLACEHOLDER.test(textOf(body))) return false;
  // Code between them may change what the body does.
  const gap = command.source.text.slice(
    (isHeredoc ? bodyWord : command)?.end,
    second.command.start,
  );
  return ONLY_COMMENTS.test(isHeredoc ? gap.replace(/.*/, '') : gap);
}

/** For an option that only this title names, and that the body lacks. */
function checkOptions(
  { title, body }: Test,
  { title: twin }: Test,
  file: ScriptFile,
): Report | undefined {
  if (!title || !twin || !body) return;
  const text = unquotedText(title);
  const known = new Set(`${unquotedText(twin)} ${textOf(body)}`.match(OPTION));
  const option = [...text.matchAll(OPTION)].find(
    (match) => !known.has(match[0]) && !SPEAKS_OF_ABSENCE.test(text.slice(0, match.index)),
  );
  if (!option) return;
  const message = `the title names '${option[0]}', but the body lacks it and is that of the test on line ${lineOf(twin, file)}; add the option`;
  return reportPair(title, message, twin, 'the test with the same body');
}
