import { describeError, UsageError } from '../errors';
import type { Job } from './check';
import { CONFIG_NAME } from './config';
import { ScriptFinder, STANDARD_INPUT, type FoundScript } from './find';
import { aboutFile } from './json-file';
import type { Project } from './project';
import { sharedReader } from './read';

export interface Plan {
  readonly jobs: readonly Job[];
  readonly errors: readonly string[];
}

/** Finds the scripts and the settings of each. With no arguments, takes the configured `files`. */
export function planJobs(args: readonly string[], project: Project, stdinName: string): Plan {
  const finder = new ScriptFinder();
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
      const job = planJob(script, project, stdinName);
      if (job) jobs.push(job);
    } catch (error) {
      errors.add(describeError(error));
    }
  }
  return { jobs, errors: [...errors] };
}

function planJob(
  { path, size, isGuess }: FoundScript,
  project: Project,
  stdinName: string,
): Job | null {
  const isInput = path === STANDARD_INPUT;
  const name = isInput ? stdinName : path;
  const { config, layers, baseline } = project.setupFor(name);
  const input = isInput ? aboutFile(name, () => new Uint8Array(sharedReader.readToEnd(0))) : null;
  const isIgnored = config.ignores(name);
  // An ignored standard input still needs a job, as `--fix` has to hand it back.
  if (isIgnored && !isInput) return null;
  return {
    path: name,
    size: input?.length ?? size,
    isGuess,
    input,
    layers: isIgnored ? [{ disable: ['all'] }] : layers,
    recorded: baseline?.entriesFor(name) ?? [],
  };
}
