// What is said of a run as a whole. None of it needs a script's text.
import type { Finding } from '../lint/api';
import { count, sum } from '../support/counting';
import { toJson } from './escape';
import type { RunReport } from './model';

type Counted = Pick<Finding, 'rule' | 'fixable'>;

export interface Totals extends Pick<RunReport, 'scripts' | 'tests'> {
  readonly files: readonly { readonly findings: readonly Counted[] }[];
}

interface RuleTotal {
  readonly rule: string;
  findings: number;
  fixable: number;
}

/** Empty for a clean run. */
export function formatSummary(totals: Totals): string {
  const byRule = totalsByRule(totals);
  if (byRule.length === 0) return '';
  const findings = sum(byRule.map((each) => each.findings));
  const files = totals.files.filter((file) => file.findings.length > 0).length;
  const fixable = sum(byRule.map((each) => each.fixable));
  return `${count(findings, 'finding')} in ${count(files, 'script')}; --fix can repair ${fixable}\n`;
}

/** `isPartial` is for a run that leaves old findings out. */
export function formatCleanRun({ tests, scripts }: Totals, isPartial: boolean): string {
  return `checked ${count(tests, 'test')} in ${count(scripts, 'script')}: no ${isPartial ? 'new ' : ''}findings\n`;
}

export function formatStatistics(totals: Totals): string {
  const byRule = totalsByRule(totals);
  const width = Math.max('rule'.length, ...byRule.map(({ rule }) => rule.length));
  const rows = byRule.map(
    ({ rule, findings, fixable }) =>
      `${String(findings).padStart('findings'.length)}  ${rule.padEnd(width)}  ${String(fixable).padStart('fixable'.length)}\n`,
  );
  return rows.length === 0 ? '' : `findings  ${'rule'.padEnd(width)}  fixable\n${rows.join('')}`;
}

export function formatStatisticsAsJson(totals: Totals): string {
  const { scripts, tests } = totals;
  const statistics = totalsByRule(totals);
  const findings = sum(statistics.map((each) => each.findings));
  return toJson({ version: 1, statistics, summary: { scripts, tests, findings } });
}

/** Most findings first. */
function totalsByRule({ files }: Totals): RuleTotal[] {
  const byRule = new Map<string, RuleTotal>();
  for (const { rule, fixable } of files.flatMap(({ findings }) => findings)) {
    const total = byRule.get(rule) ?? { rule, findings: 0, fixable: 0 };
    total.findings++;
    total.fixable += Number(fixable);
    byRule.set(rule, total);
  }
  return [...byRule.values()].sort(
    (left, right) => right.findings - left.findings || (left.rule < right.rule ? -1 : 1),
  );
}
