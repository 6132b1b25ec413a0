import { STANDARD_WRAPPERS } from '../harness/command-table';
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS } from '../harness/sharness';
import { textOf } from '../lexer/source';
import {
  innermostInvocation,
  invocationOf,
  isAssignmentWord,
  type Invocation,
} from '../model/commands/invocation';
import { deferredCode } from '../model/commands/quoted-code';
import { findFunction } from '../model/names/functions';
import type { Scope } from '../model/scope';
import type { ScriptFile } from '../model/script-file';
import { goesByExitStatus } from '../model/status/verdict';
import { primariesOfTest, type Primary } from '../parser/test-expression';
import { commandsIn } from '../parser/traverse';
import type { Command, Expansion, Word } from '../parser/tree';
import { spanAt } from '../parser/words';
import { compatSeesPrefix } from './compat';
import { forNames, reportAt, type Found, type Report, type Rule } from './rule';

/** What is not portable in a command, if anything. */
type Complaint = (call: Invocation) => string | false;

function withOption(option: RegExp, complaint: string): Complaint {
  return ({ options }) => options.some(({ name }) => option.test(name)) && complaint;
}

const CHECKS: Readonly<Record<string, Complaint>> = {
  cp: withOption(/^-a$/, "'cp -a' is not portable; write 'cp -R -P -p'"),
  sed: withOption(/^-[^Eefn]/, "this 'sed' option is not portable; use only -E, -e, -f and -n"),
  echo: ({ words }) =>
    /^-[neE]+$/.test(words.length > 0 ? textOf(words[0]) : '') &&
    "'echo' with an option is not portable; use 'printf'",
  declare: () => "'declare' is not portable; use plain variables",
  which: () => "'which' is not portable; use 'type' or 'command -v'",
  test: ({ words }) => checkTest(words),
  '[': ({ words }) => checkTest(words.slice(0, -1)),
  head: withOption(/^-c$/, "'head -c' is not portable; use 'test_copy_bytes'"),
  seq: () => "'seq' is not portable; use 'test_seq'",
  grep: withOption(/^--file$/, "'grep --file' is not portable; write 'grep -f'"),
  egrep: () => "'egrep' is obsolescent; write 'grep -E'",
  fgrep: () => "'fgrep' is obsolescent; write 'grep -F'",
  export: ({ words }) =>
    words.some(isAssignmentWord) && "'export A=b' is not portable; write 'A=b && export A'",
  local: ({ words }) =>
    words.some(splitsItsValue) &&
    "some shells split an unquoted value after 'local'; write 'local v=\"$x\"'",
};
const VISITED = [...Object.keys(CHECKS), ...STANDARD_WRAPPERS, ...SHARNESS.wrappers];

function checkTest(operands: readonly Word[]): string | false {
  const primaries = primariesOfTest(operands);
  const having = (operator: string): Primary[] =>
    primaries.filter(({ words }) => words.slice(1, -1).some((word) => textOf(word) === operator));
  if (having('==').length > 0) return "'==' in 'test' is not portable; write '='";
  return (
    having('=').some(({ words }) => words.some(isQuotedLineCount)) &&
    "some 'wc -l' pad their output, so comparing it as text is not portable; use 'test_line_count'"
  );
}

function checkCommand(command: Command, { file }: Scope): Report | undefined {
  const call = innermostInvocation(command, SHARNESS);
  // Git's own check misses `$(which x)`, and its suite has some.
  const startsSubstitution = /[(`]/.test(command.source.text.charAt(command.start - 1));
  if (call.name === 'which' && startsSubstitution && file.settings.compat) return;
  const complaint = Object.hasOwn(CHECKS, call.name) && CHECKS[call.name](call);
  return complaint && isHeldToList(file) ? reportAt(command, complaint) : undefined;
}

/** A script under `set -e` is of another school than Git's. */
function isHeldToList(file: ScriptFile): boolean {
  return hasQuotedBodies(file.harness) || goesByExitStatus(file);
}

function checkPrefix(command: Command, { file }: Scope): Report | undefined {
  const { name, assignments } = command;
  if (assignments.length === 0 || !findFunction(name, file) || !isHeldToList(file)) return;
  if (file.settings.compat && !compatSeesPrefix(command, file)) return;
  const message = `shells differ on whether an assignment before the function '${name}' is exported and lasts; write 'test_env A=b ${name}'`;
  return reportAt(command, message);
}

/** The code given to `test_when_finished` and its kin is real commands too. */
function checkDeferredCode(command: Command, scope: Scope): Found {
  return deferredCode(command, SHARNESS)
    .flatMap(({ list }) => commandsIn(list.statements))
    .flatMap((inner) => checkCommand(inner, scope) ?? checkPrefix(inner, scope) ?? []);
}

function isQuotedLineCount({ expansions }: Word): boolean {
  return expansions.some(({ quoted, code }) => {
    const command = quoted ? code?.statements.at(-1)?.last.last : undefined;
    return (
      command?.name === 'wc' && invocationOf(command).options.some(({ name }) => name === '-l')
    );
  });
}

/** `$?`, `$#` and their kin, like arithmetic, give one word. */
function splitsItsValue(word: Word): boolean {
  const splits = ({ start, quoted, type }: Expansion): boolean => {
    const isOneWord =
      type === 'arithmetic' || /^\$[?#$!]/.test(word.source.text.slice(start, start + 2));
    return !quoted && !isOneWord && spanAt(word.expansions, start)?.start === start;
  };
  return isAssignmentWord(word) && word.expansions.some(splits);
}

export const portable: Rule = {
  name: 'portable',
  isDefault: false,
  needsDetail: true,
  summary:
    'a construct does not work on every platform; write the portable form that the message gives',
  explanation: `Git's portability list, in place of its check-non-portable-shell.pl. It covers the whole script, and
only real commands: not comments, strings or here-docs. A plain script under \`set -e\` is left alone.

- \`cp -a\`, \`head -c\`, \`grep --file\`, and \`sed\` options other than \`-E\`, \`-e\`, \`-f\` and \`-n\`;
- \`echo -n\`, \`-e\` and \`-E\`;
- \`declare\`, \`which\`, \`seq\`, \`egrep\` and \`fgrep\`;
- \`test a == b\`, and a quoted \`"$(wc -l)"\` compared with \`=\`;
- \`export A=b\`, an unquoted expansion in \`local v=$x\`, and \`A=b shell_function\`.`,
  bad: `test_expect_success 'has no newline' '
	echo -n text >input
'`,
  good: `test_expect_success 'has no newline' '
	printf text >input
'`,
  appliesTo: ({ run }) => !run,
  runsIn: ['script', 'test'],
  visitors: {
    command: checkPrefix,
    named: {
      ...forNames(VISITED, checkCommand),
      ...forNames(SHARNESS.deferring.keys(), checkDeferredCode),
    },
  },
};
