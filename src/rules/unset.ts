import { spanOf, type Step } from '../analysis/data/order/step';
import { variableSets } from '../analysis/data/variables/sets-and-reads';
import { unsetReads, type UnsetRead } from '../analysis/data/variables/unset-reads';
import type { Unit } from '../analysis/scope';
import { lineOf, type ScriptFile } from '../analysis/script-file';
import { reportAt, type Found, type Report, type Rule } from './rule';

function checkScript({ file }: Unit): Found {
  return unsetReads(file).map((read) =>
    read.hiddenSet ? reportHidden(read, read.hiddenSet, file) : reportUnknown(read, file),
  );
}

function reportHidden(
  { name, expansion, isOuter }: UnsetRead,
  set: Step,
  file: ScriptFile,
): Report {
  const line = lineOf(spanOf(set), file);
  const message = isOuter
    ? `'$${name}' is expanded before the body runs, so before line ${line} sets it; quote it so that the body expands it`
    : `'$${name}' is empty here: line ${line} sets it ${whereHidden(set)}`;
  return {
    ...reportAt(expansion, message),
    related: { ...spanOf(set), message: `'${name}' is set here` },
  };
}

function whereHidden({ region }: Step): string {
  const shell = region
    .outwards()
    .find(({ kind }) => ['subshell', 'background', 'fixture', 'test'].includes(kind));
  if (shell?.kind === 'fixture') return 'in a process of its own; export it';
  if (shell?.kind === 'test') {
    return "in another test, which is a process of its own; set it here, or in 'setup'";
  }
  return 'in a subshell, which takes it along; set it outside';
}

function reportUnknown(
  { name, nameSpan, expansion, nearest: meant }: UnsetRead,
  file: ScriptFile,
): Report {
  const advice = meant ? `did you mean '$${meant}'?` : 'set it, or mend its name';
  const report = reportAt(expansion, `nothing sets '$${name}', so it is empty here; ${advice}`);
  if (!meant) return report;
  const set = variableSets(file).get(meant)?.[0];
  const related = set && { ...spanOf(set), message: `'${meant}' is set here` };
  return { ...report, related, suggestion: { ...nameSpan, text: meant } };
}

export const unset: Rule = {
  name: 'unset',
  isDefault: true,
  needsDetail: true,
  summary: 'a variable that nothing sets is empty; set it, or mend its name',
  explanation: `A test expands a variable, without a default, that neither the script nor its libraries set, or that
was set only in a subshell that has ended. An empty pattern matches anything, and an empty option
tests nothing.

A name in capitals may come from the environment, and is reported only if it is within two edits of one
that is set. The rule is silent after an \`eval\` of unknown text, and where a sourced file cannot be found.`,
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
