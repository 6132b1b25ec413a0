// What is said of a run as a whole. None of it needs a script's text.
import { count, sum } from '../support/counting';
import { toJson } from './escape';
import type { RunReport } from './model';

interface RuleTotal {
  readonly rule: string;
  findings: number;
  fixable: number;
}

/** Empty for a clean run. */
export function formatSummary(totals: RunReport): string {
  const byRule = totalsByRule(totals);
  if (byRule.length === 0) return '';
  const { findings, warnings } = summaryOf(totals);
  const files = totals.files.filter((file) => file.findings.length > 0).length;
  const fixable = sum(byRule.map((each) => each.fixable));
  const ofThem = warnings ? ` (${count(warnings, 'warning')})` : '';
  return `${count(findings, 'finding')}${ofThem} in ${count(files, 'script')}; --fix can repair ${fixable}${acceptedClause(totals)}\n`;
}

/** `isPartial` is for a run that leaves old findings out. */
export function formatCleanRun(totals: RunReport, isPartial: boolean): string {
  const { tests, scripts } = totals;
  return `checked ${count(tests, 'test')} in ${count(scripts, 'script')}: no ${isPartial ? 'new ' : ''}findings${acceptedClause(totals)}\n`;
}

function acceptedClause({ accepted }: RunReport): string {
  return accepted === 0 ? '' : `; ${accepted} accepted by the baseline (--no-baseline shows them)`;
}

interface Summary {
  readonly scripts: number;
  readonly tests: number;
  /** Warnings included. */
  readonly findings: number;
  /** These two are left out where they are 0. */
  readonly warnings?: number;
  readonly accepted?: number;
}

export function summaryOf({ scripts, tests, files, accepted }: RunReport): Summary {
  const findings = files.flatMap((file) => file.findings);
  const warnings = findings.filter(({ isWarning }) => isWarning).length;
  return {
    scripts,
    tests,
    findings: findings.length,
    ...(warnings > 0 && { warnings }),
    ...(accepted > 0 && { accepted }),
  };
}

export function formatStatistics(totals: RunReport): string {
  const byRule = totalsByRule(totals);
  const width = Math.max('rule'.length, ...byRule.map(({ rule }) => rule.length));
  const rows = byRule.map(
    ({ rule, findings, fixable }) =>
      `${String(findings).padStart('findings'.length)}  ${rule.padEnd(width)}  ${String(fixable).padStart('fixable'.length)}\n`,
  );
  return rows.length === 0 ? '' : `findings  ${'rule'.padEnd(width)}  fixable\n${rows.join('')}`;
}

export function formatStatisticsAsJson(totals: RunReport): string {
  return toJson({ version: 1, statistics: totalsByRule(totals), summary: summaryOf(totals) });
}

/** Most findings first. */
function totalsByRule({ files }: RunReport): RuleTotal[] {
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
