// Reading and validating a settings file, and the files that it extends.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import schema from '../../chainlint.schema.json';
import { aboutFile, findMismatch, isObject, readJsonWithComments } from '../files/json-file';
import { realPath } from '../files/real-path';
import type { LintOptions } from '../lint/api';
import { resolveSettings } from '../lint/settings';
import { UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { didYouMean } from '../support/spelling';

/** What a file can say of all its scripts, and an override of some. */
export interface ScriptKeys extends LintOptions {
  readonly warn?: readonly string[];
  readonly libraryPath?: readonly string[];
  readonly baseline?: string | null;
}

interface Override extends ScriptKeys {
  readonly files: readonly string[];
}

export interface FileKeys extends ScriptKeys {
  readonly extends?: string | readonly string[];
  readonly overrides?: readonly Override[];
  readonly files?: readonly string[];
  readonly ignore?: readonly string[];
  readonly scripts?: readonly string[];
  readonly extraScripts?: readonly string[];
  readonly format?: string;
  readonly cache?: boolean;
  readonly gitignore?: boolean;
}

export interface SettingsFile {
  /** Absolute. Its paths and globs start from here. */
  readonly directory: string;
  readonly keys: FileKeys;
}

/** Hears of a file before it is read or looked for. */
export type OnRead = (path: string) => void;

const FILE_KEYS = Object.keys(schema.properties);
const OVERRIDE_KEYS = Object.keys(schema.properties.overrides.items.properties);

/** The files that `path` extends, and then itself. `extenders` have led to it. */
export function readSettingsFiles(
  path: string,
  onRead: OnRead,
  extenders: readonly string[] = [],
): SettingsFile[] {
  const chain = [...extenders, path];
  const shown = portablePath(path);
  onRead(path);
  const keys = aboutFile(shown, () => validate(readJsonWithComments(path)));
  const directory = dirname(resolve(path));
  const bases = [keys.extends ?? []].flat().flatMap((name) => {
    const base = resolve(directory, name);
    aboutFile(shown, () => refuseBadBase(base, chain, onRead));
    return readSettingsFiles(base, onRead, chain);
  });
  return [...bases, { directory, keys }];
}

function refuseBadBase(base: string, chain: readonly string[], onRead: OnRead): void {
  if (!existsSync(base)) {
    onRead(base);
    throw new UsageError(`'extends' names ${portablePath(base)}, which does not exist`);
  }
  const start = chain.findIndex((each) => realPath(each) === realPath(base));
  if (start >= 0) {
    const circle = [...chain.slice(start), base].map((each) => portablePath(each));
    throw new UsageError(`'extends' goes in a circle: ${circle.join(' -> ')}`);
  }
}

function validate(value: unknown): FileKeys {
  refuseUnknownKeys(value, FILE_KEYS, '');
  const overrides: unknown[] =
    isObject(value) && Array.isArray(value.overrides) ? value.overrides : [];
  overrides.forEach((each, index) =>
    refuseUnknownKeys(each, OVERRIDE_KEYS, ` in 'overrides/${index}'`),
  );
  const mismatch = findMismatch(value, schema);
  if (mismatch) throw new UsageError(mismatch);
  const keys = value as FileKeys;
  for (const key of ['ignore', 'scripts', 'extraScripts'] as const) refuseNegation(key, keys[key]);
  keys.overrides?.forEach(({ files }, index) => refuseNegation(`overrides/${index}/files`, files));
  // Refuses an unknown rule, also in an override that matches no script today.
  resolveSettings([keys, ...(keys.overrides ?? [])]);
  return keys;
}

function refuseUnknownKeys(value: unknown, known: readonly string[], place: string): void {
  const key = isObject(value)
    ? Object.keys(value).find((each) => !known.includes(each))
    : undefined;
  if (key === undefined) return;
  const advice = FILE_KEYS.includes(key) ? '; it belongs at the top level' : didYouMean(key, known);
  throw new UsageError(`unknown key '${key}'${place}${advice}`);
}

function refuseNegation(key: string, globs: readonly string[] = []): void {
  if (globs.some((glob) => glob.startsWith('!'))) {
    throw new UsageError(`'${key}' takes no patterns that start with '!'`);
  }
}
