import { declaresLocals } from '../../model/effects/variables';
import type { Step } from '../../model/order/step';
import { lineOf } from '../../model/script-file';
import type { Read } from '../../model/variables/reads';
import { nearestSet } from '../../model/variables/scopes';
import { reportAt, reportPair, suggesting, type Report, type Rule } from '../rule';
import { emptyReads, type Emptiness } from './empty-reads';

function reportRead(read: Read & Emptiness): Report {
  if (read.cause === 'never set') return reportUnknown(read, read.meant);
  const { name, span, cause, set } = read;
  const line = lineOf(set.span, set.file);
  const message = {
    'outer shell': `'$${name}' is expanded before the body runs, so before line ${line} sets it; quote it so that the body expands it`,
    'set later': `'$${name}' is still empty here: only line ${line} sets it; set it before this line`,
    'other shell': `'$${name}' is empty here: line ${line} sets it ${whereHidden(set)}`,
  }[cause];
  return reportPair(span, message, set.span, `'${name}' is set here`);
}

function whereHidden({ region, command, harness }: Step): string {
  const kinds = region.outwards().map(({ kind }) => kind);
  const shell = kinds.find((kind) => ['subshell', 'background', 'fixture', 'test'].includes(kind));
  if (region.caller && declaresLocals(command)) return 'as a local of its function; set it here';
  if (shell === 'fixture') return 'in a process of its own; export it';
  if (shell !== 'test') return 'in a subshell, which takes it along; set it outside';
  return harness.isolatesTests
    ? `in another test, which is a process of its own; set it here, or in '${harness.hooks.beforeEach}'`
    : 'in the subshell of another test; set it here';
}

function reportUnknown({ name, span, step }: Read, meant: string | undefined): Report {
  const advice = meant ? `did you mean '$${meant}'?` : 'set it, or mend its name';
  const message = `nothing sets '$${name}', so it is empty here; ${advice}`;
  if (!meant) return reportAt(span, message);
  const report = reportPair(span, message, nearestSet(meant, step)?.span, `'${meant}' is set here`);
  const start = span.source.text.indexOf(name, span.start);
  return suggesting(meant, { source: span.source, start, end: start + name.length }, report);
}

export const unset: Rule = {
  name: 'unset',
  isDefault: true,
  needsDetail: true,
  summary: 'a variable that nothing sets is empty; set it, or mend its name',
  explanation: `A test reads a variable, without a default, that neither the script nor its libraries set, that is
only set later, or that was set only in a subshell that has ended. An empty pattern matches anything, and an
empty option tests nothing. A bare name in arithmetic is a read too.

A name in capitals may come from the environment. It is reported only if it is within two edits of one
that is set, and the set-up does not read it too.

Some things excuse a name: a condition that asks about it, and, from there on in that shell, a library that is not found
or an \`eval\` of unknown text. None of them excuses a slip of a name that the same test has just set.

A plain script is left alone under \`set -u\`, and so is a fragment that a runner sources. Where it only prints or removes
a name, and anywhere without \`set -e\`, only a name one slip from another is reported.`,
  bad: `test_expect_success 'shows the new widget' '
	widget_id=$(frob create) &&
	frob list >out &&
	grep "$widgte_id" out
'`,
  good: `test_expect_success 'shows the new widget' '
	widget_id=$(frob create) &&
	frob list >out &&
	grep "$widget_id" out
'`,
  inBats: {
    explanation: `Each test is a process of its own. It sees the top level, \`setup\` and what \`setup_file\` exports, but no
variable of another test.`,
    bad: `@test "creates" { id=$(frob create); }
@test "shows" { frob show "$id"; }`,
    good: `setup() { id=$(frob create); }
@test "shows" { frob show "$id"; }`,
  },
  runsIn: ['script'],
  visitors: { unit: ({ file }) => emptyReads(file).map(reportRead) },
};
