import type { Unit } from '../model/scope';
import type { UnclosedHeredoc } from '../lexer/notes';
import { liftSpan, textOf } from '../lexer/source';
import { reportAt, type Found, type Rule } from './rule';

function checkHeredocs({ kind, notes, file }: Unit): Found {
  if (!notes || notes.unclosedHeredocs.length === 0) return;
  // chainlint.pl looks only inside tests.
  if (file.settings.compat && kind === 'script') return;
  return notes.unclosedHeredocs.map((heredoc) => {
    const miss = findNearMiss(heredoc);
    const tag = heredoc.tag.slice(0, 80);
    const advice = miss
      ? `the '${tag}' on line ${file.lines.lineOf(miss.offset)} ${miss.reason}`
      : `end it with a line that holds only '${tag}'`;
    const message = `this here-doc never ends, so the code after it is read as text; ${advice}`;
    return { ...reportAt(heredoc, message), gitLabel: 'unclosed heredoc' };
  });
}

function findNearMiss({
  tag,
  stripsTabs,
  content,
}: UnclosedHeredoc): { offset: number; reason: string } | null {
  let start = content.start;
  for (const line of textOf(content).split('\n')) {
    const text = line.trimStart();
    if (tag !== '' && text.startsWith(tag) && !/^\w/.test(text.slice(tag.length))) {
      const indent = line.slice(0, line.length - text.length);
      const { start: offset } = liftSpan({
        source: content.source,
        start,
        end: start + line.length,
      });
      return { offset, reason: explainMiss(indent, text.slice(tag.length), stripsTabs) };
    }
    start += line.length + 1;
  }
  return null;
}

function explainMiss(indent: string, rest: string, stripsTabs: boolean): string {
  if (rest.trim() !== '') return "has more on its line; move that up, after the '<<'";
  if (rest !== '') return 'has a trailing blank; remove it';
  if (indent.includes(' ')) return "is indented with spaces, and '<<-' strips only tabs";
  if (indent !== '' && !stripsTabs) return "is indented; write '<<-' to strip the tabs";
  return 'is joined to the line before it by a backslash';
}

export const heredoc: Rule = {
  name: 'heredoc',
  isDefault: true,
  needsDetail: true,
  summary: 'a here-doc that never ends swallows the checks after it; put its tag alone on a line',
  explanation: `A here-doc ends at a line that holds its tag and nothing else; \`<<-\` strips tabs before the tag,
never spaces. Without that line the shell reads the rest of the body as text, and the test passes
on the status of \`cat\`. Where a line nearly ends the here-doc, the message names it.`,
  bad: `test_expect_success 'greets' '
	cat >expect <<-\\EOF
	hello
	EOF &&
	test_cmp expect actual
'`,
  good: `test_expect_success 'greets' '
	cat >expect <<-\\EOF &&
	hello
	EOF
	test_cmp expect actual
'`,
  runsIn: ['script', 'test'],
  visitors: { unit: checkHeredocs },
};
