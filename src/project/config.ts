import type picomatch from 'picomatch';
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import schema from '../../chainlint.schema.json';
import { aboutFile, findMismatch, isObject, readJson } from '../files/json-file';
import { inRealDirectory, realPath } from '../files/real-path';
import type { LintOptions } from '../lint/api';
import { resolveSettings, type Layer } from '../lint/settings';
import { UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { didYouMean } from '../support/spelling';

export const CONFIG_NAME = '.chainlint.json';

interface ConfigFile extends LintOptions {
  readonly files?: readonly string[];
  readonly ignore?: readonly string[];
  readonly scripts?: readonly string[];
  readonly libraryPath?: readonly string[];
  readonly baseline?: string;
  readonly format?: string;
  readonly cache?: boolean;
}

export interface Config {
  /** Where the file is, or would be. */
  readonly path: string;
  readonly directory: string;
  readonly options: Layer;
  readonly files: readonly string[];
  readonly baselinePath: string | null;
  readonly format?: string;
  readonly cache?: boolean;
  readonly ignores: PathTest;
  /** Whether a plain test script may lie there; null leaves that to a guess. */
  readonly listsScript: PathTest | null;
}

type PathTest = (path: string) => boolean;

export const NO_CONFIG: Config = {
  path: CONFIG_NAME,
  directory: '.',
  options: {},
  files: [],
  baselinePath: null,
  ignores: () => false,
  listsScript: null,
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
    scripts,
    libraryPath,
    baseline,
    format,
    cache,
    ...options
  } = aboutFile(portablePath(path), () => validate(readJson(path)));
  const directory = dirname(resolve(path));
  return {
    path,
    directory,
    options: { ...options, libraryPath: libraryPath?.map((each) => resolve(directory, each)) },
    files,
    baselinePath: baseline === undefined ? null : resolve(directory, baseline),
    format,
    cache,
    ignores: matcherFor(ignore, directory),
    listsScript: scripts ? matcherFor(scripts, directory) : null,
  };
}

/** With more scripts ignored, by globs from the working directory. */
export function excluding(globs: readonly string[], config: Config): Config {
  const local = globs.map((glob) => (isAbsolute(glob) ? portablePath(glob) : glob));
  const isExcluded = matcherFor(local, '.');
  // `**` never matches `..`, yet is meant for a suite outside the working directory too.
  const isExcludedAnywhere = matcherFor(
    local.filter((glob) => glob.startsWith('**/')),
    '.',
  );
  return {
    ...config,
    ignores: (path) =>
      config.ignores(path) ||
      isExcluded(path) ||
      isExcludedAnywhere(portablePath(path).replace(/^(?:\.\.\/)+/, '')),
  };
}

function matcherFor(globs: readonly string[], directory: string): PathTest {
  if (globs.length === 0) return () => false;
  // A directory takes its contents with it.
  const patterns = globs
    .map((pattern) => pattern.replace(/\/$/, ''))
    .flatMap((pattern) => [pattern, `${pattern}/**`]);
  const matches = (require('picomatch') as typeof picomatch)(patterns, { dot: true });
  return (script) => matches(pathFrom(directory, script));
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
  for (const key of ['ignore', 'scripts'] as const) {
    if (config[key]?.some((pattern) => pattern.startsWith('!'))) {
      throw new UsageError(`'${key}' takes no patterns that start with '!'`);
    }
  }
  resolveSettings([config]);
  return config;
}
