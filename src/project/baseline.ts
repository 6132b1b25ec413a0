import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { aboutFile, findMismatch, isObject, readJsonWithComments } from '../files/json-file';
import { UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { BaselineKeys } from './baseline-keys';
import type { BaselineEntry } from './records';

const BASELINE_VERSION = 1;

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
    const shown = portablePath(path);
    if (!existsSync(path)) {
      throw new UsageError(`baseline ${shown}: no such file; --write-baseline ${shown} writes it`);
    }
    const files = aboutFile(`baseline ${shown}`, () => validate(readJsonWithComments(path)));
    return new Baseline(path, files);
  }

  keyOf(script: string): string {
    return this.keys.keyOf(script);
  }

  scriptOf(key: string): string {
    return this.keys.scriptOf(key);
  }

  entriesFor(script: string): readonly BaselineEntry[] {
    return this.files.size === 0 ? [] : (this.files.get(this.keyOf(script)) ?? []);
  }

  serialize(): string {
    const files = [...this.files]
      .filter(([, entries]) => entries.length > 0)
      .sort(([left], [right]) => (left < right ? -1 : 1));
    return `${JSON.stringify({ version: BASELINE_VERSION, files: Object.fromEntries(files) }, null, 2)}\n`;
  }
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
            statements: { type: 'array', items: { type: 'string' } },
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
