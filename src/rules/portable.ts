import { compatSeesPrefix } from './compat';
import { isAssignmentWord } from '../model/commands/invoked-names';
import { isFunctionName } from '../model/names/libraries';
import { deferredCode } from '../model/names/test-code';
import type { Scope } from '../model/scope';
import { WRAPPERS } from '../harness/commands';
import { hasQuotedBodies } from '../harness/harness';
import { SHARNESS, SHARNESS_WORDS } from '../harness/sharness';
import { assignedValueStart } from '../lexer/assignment';
import { textOf } from '../lexer/source';
import { literalValue } from '../lexer/unquote';
import { commandsIn, lastLink } from '../parser/traverse';
import type { SimpleCommand, Word } from '../parser/tree';
import { wordsOf } from '../parser/words';
import { forNames, reportAt, type Found, type Rule } from './rule';

/** Given a command's arguments, says what is wrong with them, if anything. */
type Check = (words: readonly Word[]) => string | false;

const always =
  (complaint: string): Check =>
  () =>
    complaint;
const withOption =
  (option: RegExp, complaint: string): Check =>
  (words) =>
    optionsOf(words).some((text) => option.test(text)) && complaint;

const checkTest: Check = (words) => {
  const texts = words.map(textOf);
  if (
    texts.some(
      (text, index) =>
        text === '==' &&
        index > 0 &&
        index < texts.length - 1 &&
        !/^(?:!?=|-[nz])$/.test(texts[index - 1]),
    )
  ) {
    return "'==' in 'test' is not portable; write '='";
  }
  const comparesCount = words.some(
    (word, index) =>
      isQuotedLineCount(word) && (texts[index - 1] === '=' || texts[index + 1] === '='),
  );
  return (
    comparesCount &&
    "some 'wc -l' pad their output, so comparing it as text is not portable; use 'test_line_count'"
  );
};

const CHECKS: Readonly<Record<string, Check>> = {
  cp: withOption(/^-[A-Za-z]*a/, "'cp -a' is not portable; write 'cp -R -P -p'"),
  sed: withOption(
    /^-(?:-.|[En]*[^Eefn-])/,
    "this 'sed' option is not portable; use only -E, -e, -f and -n",
  ),
  echo: (words) =>
    /^-[neE]+$/.test(words.length > 0 ? textOf(words[0]) : '') &&
    "'echo' with an option is not portable; use 'printf'",
  declare: always("'declare' is not portable; use plain variables"),
  which: always("'which' is not portable; use 'type' or 'command -v'"),
  test: checkTest,
  '[': (words) => checkTest(words.slice(0, -1)),
  head: withOption(/^-c/, "'head -c' is not portable; use 'test_copy_bytes'"),
  seq: always("'seq' is not portable; use 'test_seq'"),
  grep: withOption(/^--file(?:=|$)/, "'grep --file' is not portable; write 'grep -f'"),
  egrep: always("'egrep' is obsolescent; write 'grep -E'"),
  fgrep: always("'fgrep' is obsolescent; write 'grep -F'"),
  export: (words) =>
    words.some(isAssignmentWord) && "'export A=b' is not portable; write 'A=b && export A'",
  local: (words) =>
    words.some(splitsItsValue) &&
    "some shells split an unquoted value after 'local'; write 'local v=\"$x\"'",
};

/** They run another program, which comes after their own options. */
const LAUNCHERS = [
  ...SHARNESS.statusChecks.keys(),
  ...SHARNESS_WORDS.environmentWrappers,
  ...WRAPPERS,
  'xargs',
];

function checkCommand(command: SimpleCommand, scope: Scope): Found {
  if (!Object.hasOwn(CHECKS, command.name) && !LAUNCHERS.includes(command.name)) return;
  const words = wordsOf(command);
  const start = words.findIndex((word) => {
    const text = literalValue(word) ?? '';
    return (
      !LAUNCHERS.includes(text) &&
      !/^(?:-(?![vV]$)|\d+$|\{\}$)/.test(text) &&
      !isAssignmentWord(word)
    );
  });
  const name = start < 0 ? '' : (literalValue(words[start]) ?? '');
  // Git's own check misses `$(which x)`, and its suite has some.
  const startsSubstitution = /[(`]/.test(command.source.text.charAt(command.start - 1));
  if (name === 'which' && startsSubstitution && scope.unit.file.settings.compat) return;
  const complaint = Object.hasOwn(CHECKS, name) && CHECKS[name](words.slice(start + 1));
  return complaint ? reportAt(command, complaint) : undefined;
}

function checkPrefix(command: SimpleCommand, { unit }: Scope): Found {
  const { name, assignments } = command;
  if (assignments.length === 0 || name === '' || !isFunctionName(name, unit.file)) return;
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

function optionsOf(words: readonly Word[]): string[] {
  const texts = words.map(textOf);
  const end = texts.indexOf('--');
  return texts
    .slice(0, end < 0 ? undefined : end)
    .filter((text, index) => text.startsWith('-') && !/^-[ef]$/.test(texts[index - 1] ?? ''));
}

function isQuotedLineCount({ expansions }: Word): boolean {
  return expansions.some(({ quoted, code }) => {
    const statement = code?.statements.at(-1);
    const command = statement && lastLink(statement).commands.at(-1);
    return (
      quoted &&
      command?.type === 'simple' &&
      command.name === 'wc' &&
      optionsOf(wordsOf(command)).includes('-l')
    );
  });
}

function splitsItsValue({ source, start, end, expansions }: Word): boolean {
  if (assignedValueStart(source.codes, start, end) < 0) return false;
  let outerEnd = 0;
  return expansions.some((expansion) => {
    if (expansion.start < outerEnd) return false;
    outerEnd = expansion.end;
    // `$?`, `$#` and their kin, like arithmetic, give one word.
    return (
      !expansion.quoted &&
      expansion.type !== 'arithmetic' &&
      !/^\$[?#$!]/.test(source.text.slice(expansion.start, expansion.start + 2))
    );
  });
}

export const portable: Rule = {
  name: 'portable',
  isDefault: false,
  needsDetail: true,
  summary:
    'a construct does not work on every platform; write the portable form that the message gives',
  explanation: `Git's portability list, in place of its check-non-portable-shell.pl. It covers the whole script, and
only real commands: not comments, strings or here-docs.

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
  appliesTo: hasQuotedBodies,
  runsIn: ['script', 'test'],
  visitors: {
    command: checkPrefix,
    named: {
      ...forNames([...Object.keys(CHECKS), ...LAUNCHERS], checkCommand),
      ...forNames(SHARNESS.deferring.keys(), checkDeferredCode),
    },
  },
};
