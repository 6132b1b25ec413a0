import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Layer } from '../lint/settings';
import { describeError } from '../support/errors';
import { Baseline } from './baseline';
import {
  configCandidates,
  excluding,
  NO_CONFIG,
  readConfig,
  type Config,
  type Section,
} from './config';
import type { OnRead } from './settings-file';

/** What the command line says, which wins over any `.chainlint.json`. */
export interface Overrides {
  readonly options: Layer;
  /** Globs from the working directory, for more scripts to ignore. */
  readonly excluded?: readonly string[];
  readonly configPath?: string;
  /** Null for no baseline, whatever is configured. */
  readonly baselinePath?: string | null;
  readonly cache?: boolean;
  readonly gitignore?: boolean;
}

/** All that applies to one script. Scripts that are alike share one. */
export interface Setup {
  readonly config: Config;
  readonly layers: readonly Layer[];
  readonly baseline: Baseline | null;
  /** What the options or the settings ask for; undefined where neither says. */
  readonly cache?: boolean;
  readonly gitignore?: boolean;
}

/** One settings file, with a setup for each set of its sections that some script has matched. */
interface LoadedConfig {
  readonly config: Config;
  readonly setups: Map<string, Setup>;
}

/** Finds the settings for each script, and reads each file of them once. */
export class Project {
  private readonly configPaths = new Map<string, string | undefined>();
  private readonly configs = new Map<string | undefined, LoadedConfig>();
  private readonly setupsByScript = new Map<string, Setup>();
  private readonly baselines = new Map<string, Baseline>();

  constructor(
    private readonly overrides: Overrides,
    private readonly onRead: OnRead = () => undefined,
  ) {}

  /** Throws if the settings or the baseline cannot be used. */
  setupFor(script: string): Setup {
    const setup = this.setupsByScript.get(script) ?? this.findSetup(script);
    this.setupsByScript.set(script, setup);
    return setup;
  }

  /** Goes on without what is broken: a baseline, or the settings too. */
  setupWithoutFaults(script: string): { setup: Setup; fault: string | null } {
    let config = NO_CONFIG;
    try {
      config = this.configFor(script);
      return { setup: this.setupFor(script), fault: null };
    } catch (error) {
      return { setup: this.toSetup(config, script, null), fault: describeError(error) };
    }
  }

  /** Throws if the settings cannot be used, but reads no baseline. */
  configFor(script: string): Config {
    return this.load(script).config;
  }

  configPathFor(directory: string): string | undefined {
    if (!this.configPaths.has(directory)) {
      this.configPaths.set(directory, this.overrides.configPath ?? this.findConfig(directory));
    }
    return this.configPaths.get(directory);
  }

  /** The baseline that the settings name, whatever the options say. */
  configuredBaselineFor(script: string): string | null {
    const sections = sectionsFor(script, this.configFor(script));
    return sections.findLast((each) => each.baselinePath !== undefined)?.baselinePath ?? null;
  }

  baselineAt(path: string): Baseline {
    this.onRead(path);
    const baseline = this.baselines.get(path) ?? Baseline.read(path);
    this.baselines.set(path, baseline);
    return baseline;
  }

  private findSetup(script: string): Setup {
    const { config, setups } = this.load(script);
    const key = config.sections.map(({ matches }) => matches?.(script)).join();
    let setup = setups.get(key);
    if (!setup) {
      const { baselinePath: path = this.configuredBaselineFor(script) } = this.overrides;
      setup = this.toSetup(config, script, path === null ? null : this.baselineAt(path));
      setups.set(key, setup);
    }
    return setup;
  }

  private findConfig(directory: string): string | undefined {
    return configCandidates(directory).find((candidate) => {
      this.onRead(candidate);
      return existsSync(candidate);
    });
  }

  private load(script: string): LoadedConfig {
    const path = this.configPathFor(dirname(script));
    let loaded = this.configs.get(path);
    if (!loaded) {
      const config = path === undefined ? NO_CONFIG : readConfig(path, this.onRead);
      const { excluded } = this.overrides;
      loaded = { config: excluded ? excluding(excluded, config) : config, setups: new Map() };
      this.configs.set(path, loaded);
    }
    return loaded;
  }

  private toSetup(config: Config, script: string, baseline: Baseline | null): Setup {
    const { options, cache = config.cache, gitignore = config.gitignore } = this.overrides;
    const layers = [...sectionsFor(script, config).map(({ layer }) => layer), options];
    return { config, layers, baseline, cache, gitignore };
  }
}

export function sectionsFor(script: string, { sections }: Config): Section[] {
  return sections.filter(({ matches }) => matches?.(script) ?? true);
}
