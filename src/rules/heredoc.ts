import type { UnclosedHeredoc } from '../lexer/notes';
import { textOf } from '../lexer/source';
import type { Unit } from '../model/scope';
import { lineOf, type ScriptFile } from '../model/script-file';
import { reportAt, type Found, type Rule } from './rule';

function checkHeredocs({ kind, notes, file }: Unit): Found {
  if (!notes || notes.unclosedHeredocs.length === 0) return;
  // chainlint.pl looks only inside tests.
  if (file.settings.compat && kind === 'script') return;
  return notes.unclosedHeredocs.map((heredoc) => {
    const message = `this here-doc never ends, so the code after it is read as text; ${adviceOn(heredoc, file)}`;
    return { ...reportAt(heredoc, message), gitLabel: 'unclosed heredoc' };
  });
}

/** It names the line that nearly ends the here-doc, if there is one. */
function adviceOn({ tag, stripsTabs, content }: UnclosedHeredoc, file: ScriptFile): string {
  const shown = tag.slice(0, 80);
  for (const { 1: indent, 2: text, index } of textOf(content).matchAll(/([^\S\n]*)([^\n]*)\n?/g)) {
    const rest = text.slice(tag.length);
    if (tag === '' || !text.startsWith(tag) || /^\w/.test(rest)) continue;
    const line = lineOf({ ...content, start: content.start + index }, file);
    return `the '${shown}' on line ${line} ${explainMiss(indent, rest, stripsTabs)}`;
  }
  return `end it with a line that holds only '${shown}'`;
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
