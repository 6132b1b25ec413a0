import type { Changes } from '../files/changes';
import { isNamed, ScriptFinder, STANDARD_INPUT, type FoundScript } from '../files/find';
import { aboutFile } from '../files/json-file';
import { CONFIG_NAME } from '../project/config';
import type { Project, Setup } from '../project/project';
import { describeError, UsageError } from '../support/errors';
import type { Job } from './job';
import { ScriptLayers } from './script-layers';

export interface Plan {
  readonly jobs: readonly Job[];
  readonly errors: readonly string[];
  /** With `--since`. */
  readonly changes?: Changes;
}

/** What `-` stands for. */
export interface Input {
  readonly name: string;
  readonly read: () => Uint8Array;
}

/** Finds the scripts and the settings of each. With no arguments, takes the configured `files`. */
export function planJobs(args: readonly string[], project: Project, stdin: Input): Plan {
  const scripts = new ScriptLayers();
  const finder = new ScriptFinder({
    isIgnored: askSettings(project, (path, { config }) => config.ignores(path)),
    isListed: askSettings(project, (path, { config }) => config.listsScript?.(path) ?? false),
    mayBePlain: askSettings(project, (path, setup) => scripts.mayBePlain(path, setup)),
  });
  for (const argument of args) finder.add(argument);
  if (args.length === 0) {
    const { files, directory } = project.setupFor(CONFIG_NAME).config;
    if (files.length === 0) {
      throw new UsageError(`no scripts given, and no "files" in a ${CONFIG_NAME}; see --help`);
    }
    for (const pattern of files) finder.add(pattern, directory);
  }
  const jobs: Job[] = [];
  const errors = new Set(finder.errors);
  for (const script of finder.scripts) {
    try {
      const job = planJob(script, project, scripts, stdin);
      if (job) jobs.push(job);
    } catch (error) {
      errors.add(describeError(error));
    }
  }
  return { jobs, errors: [...errors] };
}

function askSettings(
  project: Project,
  ask: (path: string, setup: Setup) => boolean,
): (path: string) => boolean {
  return (path) => {
    try {
      return ask(path, project.setupFor(path));
    } catch {
      // Settings that cannot be used are reported with the scripts that they are for.
      return false;
    }
  };
}

function planJob(
  script: FoundScript,
  project: Project,
  scripts: ScriptLayers,
  stdin: Input,
): Job | null {
  const isInput = script.path === STANDARD_INPUT;
  const name = isInput ? stdin.name : script.path;
  const setup = project.setupFor(name);
  const { config, baseline, cache } = setup;
  const input = isInput ? aboutFile(name, stdin.read) : null;
  const isIgnored = config.ignores(name);
  // An ignored standard input still needs a job, as `--fix` has to hand it back.
  if (isIgnored && !isInput) return null;
  return {
    path: name,
    foundBy: script.foundBy,
    isSpecial: script.isSpecial,
    size: input?.length ?? script.size,
    isIgnored,
    // What can be read only once cannot be compared first.
    isCached: !isInput && !script.isSpecial && (cache ?? 'if it pays'),
    input,
    layers: isIgnored ? [{ disable: ['all'] }] : scripts.layersFor(name, setup, isNamed(script)),
    recorded: baseline?.entriesFor(name) ?? [],
  };
}
