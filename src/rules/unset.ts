import { spanOf, type Step } from '../model/order/step';
import { declaresLocals, variableSets } from '../model/variables/sets-and-reads';
import { unsetReads, type UnsetRead } from '../model/variables/unset-reads';
import { latestBefore } from '../model/variables/visibility';
import type { Unit } from '../model/scope';
import { lineOf, type ScriptFile } from '../model/script-file';
import type { Harness } from '../harness/harness';
import { reportAt, type Found, type Report, type Rule } from './rule';

function checkScript({ file }: Unit): Found {
  return unsetReads(file).map((read) => {
    if (read.cause === 'never set') return reportUnknown(read, read.meant, file);
    const { name, expansion, cause, set } = read;
    const line = lineOf(spanOf(set), file);
    const message = {
      'outer shell': `'$${name}' is expanded before the body runs, so before line ${line} sets it; quote it so that the body expands it`,
      'set later': `'$${name}' is still empty here: only line ${line} sets it; set it before this line`,
      'other shell': `'$${name}' is empty here: line ${line} sets it ${whereHidden(set, file.settings.harness)}`,
    }[cause];
    const related = { ...spanOf(set), message: `'${name}' is set here` };
    return { ...reportAt(expansion, message), related };
  });
}

function whereHidden({ region, command }: Step, { hooks, isolatesTests }: Harness): string {
  const shell = region
    .outwards()
    .find(({ kind }) => ['subshell', 'background', 'fixture', 'test'].includes(kind));
  if (region.caller && declaresLocals(command)) return 'as a local of its function; set it here';
  if (shell?.kind === 'fixture') return 'in a process of its own; export it';
  if (shell?.kind !== 'test') return 'in a subshell, which takes it along; set it outside';
  return isolatesTests
    ? `in another test, which is a process of its own; set it here, or in '${hooks.beforeEach}'`
    : 'in the subshell of another test; set it here';
}

function reportUnknown(
  { name, expansion, step }: UnsetRead,
  meant: string | undefined,
  file: ScriptFile,
): Report {
  const advice = meant ? `did you mean '$${meant}'?` : 'set it, or mend its name';
  const report = reportAt(expansion, `nothing sets '$${name}', so it is empty here; ${advice}`);
  if (!meant) return report;
  const sets = variableSets(file).get(meant);
  const related = sets && {
    ...spanOf(latestBefore(sets, step)),
    message: `'${meant}' is set here`,
  };
  const { source } = expansion;
  const start = source.text.indexOf(name, expansion.start);
  const suggestion = { source, start, end: start + name.length, text: meant };
  return { ...report, related, suggestion };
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

A plain script is left alone under \`set -u\`, and so is a fragment that a runner sources.`,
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
  visitors: { unit: checkScript },
};
