import { dirname } from 'node:path';
import { aboutFile, findMismatch, isObject, readJsonWithComments } from '../files/json-file';
import type { LocatedFinding } from '../report/model';
import { UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { BaselineKeys } from './baseline-keys';

const BASELINE_VERSION = 1;

/** How many findings of one rule are accepted in one test, or outside any. */
export interface BaselineEntry {
  readonly test: string | null;
  readonly rule: string;
  readonly count: number;
  /** The flagged code. Where there are more findings than `count`, it tells which are the new. */
  readonly code?: readonly string[];
}

export type Recordable = Pick<LocatedFinding, 'test' | 'rule' | 'code'>;

export class Baseline {
  private readonly keys: BaselineKeys;

  constructor(
    readonly path: string,
    /** By path from the baseline's own directory. */
    readonly files: Map<string, readonly BaselineEntry[]>,
  ) {
    this.keys = new BaselineKeys(dirname(path), files.keys());
  }

  static read(path: string): Baseline {
    return new Baseline(
      path,
      aboutFile(`baseline ${portablePath(path)}`, () => validate(readJsonWithComments(path))),
    );
  }

  keyOf(script: string): string {
    return this.keys.keyOf(script);
  }

  scriptOf(key: string): string {
    return this.keys.scriptOf(key);
  }

  entriesFor(script: string): readonly BaselineEntry[] {
    return this.files.get(this.keyOf(script)) ?? [];
  }

  serialize(): string {
    const files = [...this.files]
      .filter(([, entries]) => entries.length > 0)
      .sort(([left], [right]) => compare(left, right));
    return `${JSON.stringify({ version: BASELINE_VERSION, files: Object.fromEntries(files) }, null, 2)}\n`;
  }
}

export function toEntries(findings: readonly Recordable[]): BaselineEntry[] {
  return [...groupFindings(findings).values()]
    .map((group) => ({
      test: group[0].test,
      rule: group[0].rule,
      count: group.length,
      code: group.map(({ code }) => code).sort(),
    }))
    .sort((left, right) => compare(keyOf(left), keyOf(right)));
}

/** The findings beyond what `entries` record, in their order. */
export function unrecorded<Finding extends Recordable>(
  findings: readonly Finding[],
  entries: readonly BaselineEntry[],
): readonly Finding[] {
  if (entries.length === 0) return findings;
  const groups = groupFindings(findings);
  const recorded = new Set<Finding>();
  for (const entry of entries) {
    const unclaimed = new Map<string, number>();
    for (const code of entry.code ?? []) unclaimed.set(code, (unclaimed.get(code) ?? 0) + 1);
    const familiar: Finding[] = [];
    const strange: Finding[] = [];
    for (const finding of groups.get(keyOf(entry)) ?? []) {
      if (recorded.has(finding)) continue;
      const left = unclaimed.get(finding.code) ?? 0;
      unclaimed.set(finding.code, left - 1);
      (left > 0 ? familiar : strange).push(finding);
    }
    for (const finding of [...familiar, ...strange].slice(0, entry.count)) recorded.add(finding);
  }
  return findings.filter((finding) => !recorded.has(finding));
}

/** The entries that record more findings than there are. */
export function staleEntries(
  findings: readonly Recordable[],
  entries: readonly BaselineEntry[],
): BaselineEntry[] {
  const groups = groupFindings(findings);
  return entries.filter((entry) => entry.count > (groups.get(keyOf(entry))?.length ?? 0));
}

function keyOf({ test, rule }: Pick<BaselineEntry, 'test' | 'rule'>): string {
  return JSON.stringify([test, rule]);
}

function compare(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}

function groupFindings<Finding extends Recordable>(
  findings: readonly Finding[],
): Map<string, Finding[]> {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const group = groups.get(keyOf(finding));
    if (group) group.push(finding);
    else groups.set(keyOf(finding), [finding]);
  }
  return groups;
}

const SCHEMA = {
  type: 'object',
  required: ['version', 'files'],
  properties: {
    version: { const: BASELINE_VERSION },
    files: {
      type: 'object',
      additionalProperties: {
        type: 'array',
        items: {
          type: 'object',
          required: ['test', 'rule', 'count'],
          properties: {
            test: { type: ['string', 'null'] },
            rule: { type: 'string' },
            count: { type: 'integer', minimum: 1 },
            code: { type: 'array', items: { type: 'string' } },
          },
        },
      },
    },
  },
};

function validate(value: unknown): Map<string, readonly BaselineEntry[]> {
  if (isObject(value) && typeof value.version === 'number' && value.version > BASELINE_VERSION) {
    throw new UsageError(
      `has version ${value.version}, newer than this chainlint reads (${BASELINE_VERSION}); upgrade chainlint`,
    );
  }
  const mismatch = findMismatch(value, SCHEMA);
  if (mismatch) throw new UsageError(`is damaged or no baseline (${mismatch})`);
  return new Map(Object.entries((value as { files: Record<string, BaselineEntry[]> }).files));
}
