import type picomatch from 'picomatch';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import schema from '../../chainlint.schema.json';
import { aboutFile, findMismatch, isObject, readJson } from '../files/json-file';
import { inRealDirectory, realPath } from '../files/real-path';
import type { LintOptions } from '../lint/api';
import { resolveSettings } from '../lint/settings';
import { UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { didYouMean } from '../support/spelling';

export const CONFIG_NAME = '.chainlint.json';

interface ConfigFile extends LintOptions {
  readonly files?: readonly string[];
  readonly ignore?: readonly string[];
  readonly baseline?: string;
}

export interface Config {
  readonly directory: string;
  readonly options: LintOptions;
  readonly files: readonly string[];
  readonly baselinePath: string | null;
  readonly ignores: (path: string) => boolean;
}

export const NO_CONFIG: Config = {
  directory: '.',
  options: {},
  files: [],
  baselinePath: null,
  ignores: () => false,
};

/** Every place where the settings for `directory` could be: above it as named, then as it really is. */
export function configCandidates(directory: string): string[] {
  return [...new Set([...candidatesAbove(directory), ...candidatesAbove(realPath(directory))])];
}

function candidatesAbove(directory: string): string[] {
  const candidates: string[] = [];
  for (let next = resolve(directory); ; next = dirname(next)) {
    candidates.push(join(next, CONFIG_NAME));
    if (next === dirname(next)) return candidates;
  }
}

export function findConfig(directory: string): string | undefined {
  return configCandidates(directory).find((candidate) => existsSync(candidate));
}

export function readConfig(path: string): Config {
  const {
    files = [],
    ignore = [],
    baseline,
    ...options
  } = aboutFile(portablePath(path), () => validate(readJson(path)));
  const directory = dirname(resolve(path));
  // A directory that is ignored takes its contents with it.
  const patterns = ignore
    .map((pattern) => pattern.replace(/\/$/, ''))
    .flatMap((pattern) => [pattern, `${pattern}/**`]);
  const matches =
    patterns.length > 0
      ? (require('picomatch') as typeof picomatch)(patterns, { dot: true })
      : null;
  return {
    directory,
    options,
    files,
    baselinePath: baseline === undefined ? null : resolve(directory, baseline),
    ignores: (script) => matches?.(pathFrom(directory, script)) ?? false,
  };
}

/** A script that seems to be outside `directory` may be inside, with a symlink on the way to either. */
function pathFrom(directory: string, script: string): string {
  const asGiven = portablePath(script, directory);
  if (!asGiven.startsWith('../')) return asGiven;
  const real = portablePath(inRealDirectory(script), realPath(directory));
  return real.startsWith('../') ? asGiven : real;
}

function validate(value: unknown): ConfigFile {
  const keys = Object.keys(schema.properties);
  const stranger = isObject(value)
    ? Object.keys(value).find((key) => !keys.includes(key))
    : undefined;
  if (stranger !== undefined) {
    throw new UsageError(`unknown key '${stranger}'${didYouMean(stranger, keys)}`);
  }
  const mismatch = findMismatch(value, schema);
  if (mismatch) throw new UsageError(mismatch);
  const config = value as ConfigFile;
  if (config.ignore?.some((pattern) => pattern.startsWith('!'))) {
    throw new UsageError("'ignore' takes no patterns that start with '!'");
  }
  resolveSettings([config]);
  return config;
}
