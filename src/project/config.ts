// Finding a settings file, and composing it with those that it extends.
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { realPath } from '../files/real-path';
import type { Layer } from '../lint/settings';
import { portablePath } from '../support/portable-path';
import { anyOf, farMatcherFor, matcherFor, type PathTest } from './globs';
import {
  readSettingsFiles,
  type FileKeys,
  type OnRead,
  type ScriptKeys,
  type SettingsFile,
} from './settings-file';

export const CONFIG_NAME = '.chainlint.json';

/** The top level of one file, or one of its overrides. */
export interface Section {
  /** Null for a top level, which is for every script. */
  readonly matches: PathTest | null;
  readonly layer: Layer;
  /** Null for no baseline, whatever an earlier section says. */
  readonly baselinePath?: string | null;
}

export interface Config {
  /** Where the file is, or would be. */
  readonly path: string;
  readonly directory: string;
  /** Later ones win. */
  readonly sections: readonly Section[];
  readonly files: readonly string[];
  readonly format?: string;
  readonly cache?: boolean;
  readonly gitignore?: boolean;
  readonly ignores: PathTest;
  /** Whether a plain test script may lie there; null leaves that to a guess. */
  readonly listsScript: PathTest | null;
  /** Whether one may lie there too, whatever the guess or the list says. */
  readonly addsScript: PathTest;
  /** False for `"scripts": []`. */
  readonly hasPlainScripts: boolean;
}

export const NO_CONFIG: Config = {
  path: CONFIG_NAME,
  directory: '.',
  sections: [],
  files: [],
  ignores: () => false,
  listsScript: null,
  addsScript: () => false,
  hasPlainScripts: true,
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

export function readConfig(path: string, onRead: OnRead): Config {
  const files = readSettingsFiles(path, onRead);
  const own = files[files.length - 1];
  const lastWith = (key: keyof FileKeys): SettingsFile =>
    files.findLast(({ keys }) => keys[key] !== undefined) ?? own;
  // A file that others extend may well lie beside their scripts, and not above them.
  const matcherOf = (file: SettingsFile, key: 'ignore' | 'scripts' | 'extraScripts'): PathTest =>
    (file === own ? matcherFor : farMatcherFor)(file.keys[key] ?? [], file.directory);
  return {
    path,
    directory: own.directory,
    sections: files.flatMap(sectionsOf),
    files: filesFrom(own.directory, lastWith('files')),
    format: lastWith('format').keys.format,
    cache: lastWith('cache').keys.cache,
    gitignore: lastWith('gitignore').keys.gitignore,
    ignores: anyOf(files.map((file) => matcherOf(file, 'ignore'))),
    listsScript: lastWith('scripts').keys.scripts
      ? matcherOf(lastWith('scripts'), 'scripts')
      : null,
    addsScript: anyOf(files.map((file) => matcherOf(file, 'extraScripts'))),
    hasPlainScripts: lastWith('scripts').keys.scripts?.length !== 0,
  };
}

/** By `scripts` or `extraScripts`, as opposed to the guess. */
export function isListedIn(config: Config, path: string): boolean {
  return config.addsScript(path) || !!config.listsScript?.(path);
}

/** With more scripts ignored, by globs from the working directory. */
export function excluding(globs: readonly string[], config: Config): Config {
  const local = globs.map((glob) => (isAbsolute(glob) ? portablePath(glob) : glob));
  return { ...config, ignores: anyOf([config.ignores, farMatcherFor(local, '.')]) };
}

function sectionsOf({ directory, keys }: SettingsFile): Section[] {
  return [
    toSection(keys, directory, null),
    ...(keys.overrides ?? []).map((override) =>
      toSection(override, directory, farMatcherFor(override.files, directory)),
    ),
  ];
}

function toSection(keys: ScriptKeys, directory: string, matches: PathTest | null): Section {
  const { enable, disable, warn, testFunctions, exitFunctions, commands, compat, baseline } = keys;
  const libraryPath = keys.libraryPath?.map((each) => resolve(directory, each));
  return {
    matches,
    layer: { enable, disable, warn, testFunctions, exitFunctions, commands, compat, libraryPath },
    baselinePath: baseline && resolve(directory, baseline),
  };
}

function filesFrom(start: string, { directory, keys: { files = [] } }: SettingsFile): string[] {
  const way = portablePath(directory, start);
  return files.map((file) => (way === '' || isAbsolute(file) ? file : posix.join(way, file)));
}
