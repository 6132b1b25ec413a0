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
import { isFunctionName } from '../model/names/libraries';
import { deferredCode } from '../model/names/test-code';
import type { Scope } from '../model/scope';
import type { ScriptFile } from '../model/script-file';
import { goesByExitStatus } from '../model/status/verdict';
import { primariesOfTest } from '../parser/test-expression';
import { commandsIn } from '../parser/traverse';
import type { Expansion, SimpleCommand, Word } from '../parser/tree';
import { spanAt } from '../parser/words';
import { compatSeesPrefix } from './compat';
import { forNames, reportAt, type Found, type Rule } from './rule';

/** What is not portable in a command, if anything. */
type Check = (call: Invocation) => string | false;

const withOption =
  (option: RegExp, complaint: string): Check =>
  ({ options }) =>
    options.some(({ name }) => option.test(name)) && complaint;

const CHECKS: Readonly<Record<string, Check>> = {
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

function checkTest(operands: readonly Word[]): string | false {
  const comparisons = primariesOfTest(operands).map(({ words }) => words);
  const hasOperator = (words: readonly Word[], operator: string): boolean =>
    words.slice(1, -1).some((word) => textOf(word) === operator);
  if (comparisons.some((words) => hasOperator(words, '=='))) {
    return "'==' in 'test' is not portable; write '='";
  }
  return (
    comparisons.some((words) => hasOperator(words, '=') && words.some(isQuotedLineCount)) &&
    "some 'wc -l' pad their output, so comparing it as text is not portable; use 'test_line_count'"
  );
}

function checkCommand(command: SimpleCommand, { unit }: Scope): Found {
  const call = innermostInvocation(command, SHARNESS);
  // Git's own check misses `$(which x)`, and its suite has some.
  const startsSubstitution = /[(`]/.test(command.source.text.charAt(command.start - 1));
  if (call.name === 'which' && startsSubstitution && unit.file.settings.compat) return;
  const complaint = Object.hasOwn(CHECKS, call.name) && CHECKS[call.name](call);
  return complaint && isHeldToList(unit.file) ? reportAt(command, complaint) : undefined;
}

/** A script under `set -e` is of another school than Git's. */
function isHeldToList(file: ScriptFile): boolean {
  return hasQuotedBodies(file.settings.harness) || goesByExitStatus(file);
}

function checkPrefix(command: SimpleCommand, { unit }: Scope): Found {
  const { name, assignments } = command;
  if (assignments.length === 0 || !isFunctionName(name, unit.file) || !isHeldToList(unit.file)) {
    return;
  }
  if (unit.file.settings.compat && !compatSeesPrefix(command, unit.file)) return;
  return reportAt(
    command,
    `shells differ on whether an assignment before the function '${name}' is exported and lasts; write 'test_env A=b ${name}'`,
  );
}

/** The code given to `test_when_finished` and its kin is real commands too. */
function checkDeferredCode(command: SimpleCommand, scope: Scope): Found {
  return deferredCode(command)
    .flatMap(({ list }) => commandsIn(list.statements))
    .flatMap((inner) =>
      inner.type === 'simple'
        ? (checkCommand(inner, scope) ?? checkPrefix(inner, scope) ?? [])
        : [],
    );
}

function isQuotedLineCount({ expansions }: Word): boolean {
  return expansions.some(({ quoted, code }) => {
    const statement = code?.statements.at(-1);
    const command = statement && statement.last.commands.at(-1);
    return (
      quoted &&
      command?.type === 'simple' &&
      command.name === 'wc' &&
      invocationOf(command).options.some(({ name }) => name === '-l')
    );
  });
}

/** `$?`, `$#` and their kin, like arithmetic, give one word. */
function splitsItsValue(word: Word): boolean {
  const { source, expansions } = word;
  const splits = ({ start, quoted, type }: Expansion): boolean =>
    !quoted &&
    type !== 'arithmetic' &&
    !/^\$[?#$!]/.test(source.text.slice(start, start + 2)) &&
    spanAt(expansions, start)?.start === start;
  return isAssignmentWord(word) && expansions.some(splits);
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
      ...forNames(
        [...Object.keys(CHECKS), ...STANDARD_WRAPPERS, ...SHARNESS.wrappers],
        checkCommand,
      ),
      ...forNames(SHARNESS.deferring.keys(), checkDeferredCode),
    },
  },
};
