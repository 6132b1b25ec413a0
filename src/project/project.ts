import { dirname } from 'node:path';
import type { LintOptions } from '../lint/api';
import type { Layer } from '../lint/settings';
import { Baseline } from './baseline';
import { excluding, findConfig, NO_CONFIG, readConfig, type Config } from './config';

/** What the command line says, which wins over any `.chainlint.json`. */
export interface Overrides {
  readonly options: LintOptions;
  /** Globs from the working directory, for more scripts to ignore. */
  readonly excluded?: readonly string[];
  readonly configPath?: string;
  /** Null for no baseline, whatever is configured. */
  readonly baselinePath?: string | null;
  readonly cache?: boolean;
}

/** All that applies to the scripts under one `.chainlint.json`. */
export interface Setup {
  readonly config: Config;
  readonly layers: readonly Layer[];
  readonly baseline: Baseline | null;
  readonly isCached: boolean;
}

/** Finds the settings for each script, and reads each file of them once. */
export class Project {
  private readonly configPaths = new Map<string, string | undefined>();
  private readonly setups = new Map<string | undefined, Setup>();
  private readonly baselines = new Map<string, Baseline>();
  private latest: { readonly directory: string; readonly setup: Setup } | null = null;

  constructor(private readonly overrides: Overrides) {}

  /** Throws if the settings or the baseline cannot be used. */
  setupFor(script: string): Setup {
    const directory = dirname(script);
    // Scripts come directory by directory.
    if (this.latest?.directory === directory) return this.latest.setup;
    const path = this.configPathFor(directory);
    const setup = this.setups.get(path) ?? this.load(path);
    this.setups.set(path, setup);
    this.latest = { directory, setup };
    return setup;
  }

  configPathFor(directory: string): string | undefined {
    if (!this.configPaths.has(directory)) {
      this.configPaths.set(directory, this.overrides.configPath ?? findConfig(directory));
    }
    return this.configPaths.get(directory);
  }

  baselineAt(path: string): Baseline {
    const baseline = this.baselines.get(path) ?? Baseline.read(path);
    this.baselines.set(path, baseline);
    return baseline;
  }

  private load(configPath: string | undefined): Setup {
    const config = configPath === undefined ? NO_CONFIG : readConfig(configPath);
    const { options, excluded, cache, baselinePath = config.baselinePath } = this.overrides;
    return {
      config: excluded ? excluding(excluded, config) : config,
      layers: [config.options, options],
      baseline: baselinePath === null ? null : this.baselineAt(baselinePath),
      isCached: cache ?? config.cache ?? false,
    };
  }
}
