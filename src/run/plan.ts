import type { Changes } from '../files/changes';
import {
  isNamed,
  ScriptFinder,
  STANDARD_INPUT,
  type FoundScript,
  type SkippedFile,
} from '../files/find';
import { aboutFile } from '../files/json-file';
import { EXCLUDED } from '../files/skips';
import { isCompat } from '../lint/settings';
import { CONFIG_NAME, isListedIn } from '../project/config';
import type { Project, Setup } from '../project/project';
import { describeError } from '../support/errors';
import type { Job } from './job';
import { ScriptLayers } from './script-layers';

export interface Plan {
  readonly jobs: readonly Job[];
  /** The shell files that get no job. */
  readonly skipped: readonly SkippedFile[];
  readonly errors: readonly string[];
  /** Plans for other scripts, under the same settings. */
  readonly planFor: (scripts: readonly FoundScript[]) => Plan;
  /** With `--since`. */
  readonly changes?: Changes;
}

/** What `-` stands for. */
export interface Input {
  readonly name: string;
  readonly read: () => Uint8Array;
}

/** Finds the scripts and the settings of each. With no arguments, takes the configured `files`, or else `.`. */
export function planJobs(
  args: readonly string[],
  project: Project,
  stdin: Input,
  { listsAll = false } = {},
): Plan {
  const layers = new ScriptLayers();
  const ask =
    (question: (setup: Setup, path: string) => boolean) =>
    (path: string): boolean => {
      try {
        return question(project.setupFor(path), path);
      } catch {
        // Settings that cannot be used are reported with the scripts that they are for.
        return false;
      }
    };
  const isIgnored = ask(({ config }, path) => config.ignores(path));
  const usesGitignore = ask(({ gitignore }) => gitignore ?? args.length === 0);
  const finder = new ScriptFinder(
    {
      isIgnored,
      isCompat: ask((setup) => isCompat(setup.layers)),
      isListed: ask(({ config }, path) => isListedIn(config, path)),
      mayBePlain: ask((setup, path) => layers.mayBePlain(path, setup)),
      usesGitignore: (directory) => usesGitignore(`${directory}/${CONFIG_NAME}`),
      listsAll,
    },
    layers.files,
  );
  for (const argument of args) finder.add(argument);
  if (args.length === 0) {
    const { files, directory } = project.setupFor(CONFIG_NAME).config;
    for (const pattern of files) finder.add(pattern, directory);
    if (files.length === 0) finder.add('.');
  }
  const planFor = (scripts: readonly FoundScript[]): Plan => {
    const jobs: Job[] = [];
    const skipped: SkippedFile[] = [];
    const errors = new Set<string>();
    for (const script of scripts) {
      try {
        const job = planJob(script, project, layers, stdin);
        if (job) jobs.push(job);
        else skipped.push({ path: script.path, ...EXCLUDED });
      } catch (error) {
        errors.add(describeError(error));
      }
    }
    return { jobs, skipped, errors: [...errors], planFor };
  };
  const plan = planFor(finder.scripts);
  const skipped = finder.skipped.map((file) =>
    isIgnored(file.path) ? { path: file.path, ...EXCLUDED } : file,
  );
  const errors = [...new Set([...finder.errors, ...plan.errors])];
  return { ...plan, skipped: [...skipped, ...plan.skipped], errors };
}

function planJob(
  script: FoundScript,
  project: Project,
  layers: ScriptLayers,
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
  // An editor hands over every shell script with `--stdin-filename`, so there the place decides.
  const isChosen = script.foundBy === 'name' && name === script.path;
  return {
    path: name,
    foundBy: script.foundBy,
    isSpecial: script.isSpecial,
    size: input?.length ?? script.size,
    isIgnored,
    // What can be read only once cannot be compared first.
    isCached: !isInput && !script.isSpecial && (cache ?? 'if it pays'),
    input,
    layers: isIgnored
      ? [{ disable: ['all'] }]
      : layers.layersFor(name, setup, isNamed(script), isChosen),
    recorded: baseline?.entriesFor(name) ?? [],
  };
}
