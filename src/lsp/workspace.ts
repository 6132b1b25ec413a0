import { dirname } from 'node:path';
import { otherLanguageOf } from '../files/language';
import { LibraryFiles } from '../files/libraries';
import { checkSize } from '../files/read';
import type { LintOptions } from '../lint/api';
import type { Diagnostic } from '../lint/diagnostic';
import { Linter, type Analysis } from '../lint/linter';
import { resolveSettings } from '../lint/settings';
import { configCandidates, NO_CONFIG, readConfig } from '../project/config';
import { Project, type Overrides, type Setup } from '../project/project';
import { unrecordedDiagnostics } from '../run/check';
import { ScriptLayers } from '../run/script-layers';
import { describeError } from '../support/errors';
import { Stamps } from './stamps';
import { isTestScript } from './test-script';

/** A document's text, checked as the command line would check it. */
export interface Checked {
  readonly analysis: Analysis;
  /** Without those that the baseline records. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The settings, baselines and libraries on disk, kept until one of their files changes. */
export class Workspace {
  private project: Project;
  private readonly stamps = new Stamps();
  private libraries = new LibraryFiles(this.stamps.watch);
  private readonly scripts = new ScriptLayers();
  private readonly setups = new Map<string, Setup>();
  private readonly linters = new Map<readonly LintOptions[], Linter>();

  constructor(
    private readonly overrides: Overrides,
    private readonly complain: (path: string, message: string | null) => void,
  ) {
    this.project = new Project(overrides);
  }

  /** Forgets all that it has read if any of it has changed, and tells whether it did. */
  refresh(): boolean {
    if (!this.stamps.haveChanged()) return false;
    this.project = new Project(this.overrides);
    this.libraries = new LibraryFiles(this.stamps.watch);
    for (const cache of [this.setups, this.linters, this.stamps]) cache.clear();
    return true;
  }

  /** Null if the script is ignored, or in another language. Throws if it is past a limit. */
  check(text: string, path: string): Checked | null {
    const setup = this.setupFor(path);
    const { config, baseline } = setup;
    const layers = this.scripts.layersFor(path, setup, true);
    if (config.ignores(path)) return null;
    const linter = this.linters.get(layers) ?? new Linter(resolveSettings(layers), this.libraries);
    this.linters.set(layers, linter);
    if (otherLanguageOf(path, text, linter.settings.testFunctions)) return null;
    checkSize(text.length);
    const analysis = linter.analyze(text, path);
    const diagnostics = unrecordedDiagnostics(analysis, baseline?.entriesFor(path) ?? []);
    return {
      analysis,
      // An editor sends every shell script here, in any dialect; only test code is our business.
      diagnostics:
        analysis.hasCallers || isTestScript(analysis.file)
          ? diagnostics
          : diagnostics.filter(({ rule }) => rule === 'call'),
    };
  }

  private setupFor(path: string): Setup {
    const directory = dirname(path);
    const setup = this.setups.get(directory) ?? this.loadSetup(path);
    this.setups.set(directory, setup);
    return setup;
  }

  /** Goes on without what is broken: a baseline, or the settings too. */
  private loadSetup(path: string): Setup {
    const { configPath, baselinePath, options } = this.overrides;
    this.watch(configPath === undefined ? configCandidates(dirname(path)) : [configPath]);
    const found = this.project.configPathFor(dirname(path));
    let config = NO_CONFIG;
    try {
      if (found !== undefined) config = readConfig(found);
      this.watch([baselinePath ?? config.baselinePath].filter((each) => each !== null));
      const setup = this.project.setupFor(path);
      this.complain(found ?? '', null);
      return setup;
    } catch (error) {
      this.complain(found ?? '', describeError(error));
      return { config, layers: [config.options, options], baseline: null, isCached: false };
    }
  }

  private watch(paths: readonly string[]): void {
    for (const path of paths) this.stamps.watch(path);
  }
}
