import { dirname } from 'node:path';
import { hasShellEnding, otherLanguageOf } from '../files/language';
import { LibraryFiles } from '../files/libraries';
import { checkSize } from '../files/read';
import { classify, type PathSettings } from '../files/unmarked-scripts';
import type { Diagnostic } from '../lint/diagnostic';
import { Linter, type Analysis } from '../lint/linter';
import { isCompat, resolveSettings, warningRules, type Layer } from '../lint/settings';
import { isListedIn } from '../project/config';
import { newDiagnostics } from '../project/new-diagnostics';
import { Project, type Overrides, type Setup } from '../project/project';
import { ScriptLayers } from '../run/script-layers';
import { memoize } from '../support/memoize';
import { Stamps } from './stamps';
import { isTestScript } from './test-script';

/** A document's text, checked as the command line would check it. */
export interface Checked {
  readonly analysis: Analysis;
  /** Without those that the baseline records. */
  readonly diagnostics: readonly Diagnostic[];
  readonly warningRules: ReadonlySet<string>;
}

/** What an editor calls a script that has neither an ending nor a `#!` line, and any note too. */
const PLAIN_TEXT = 'plaintext';
/** So many files can be looked at in about a millisecond. */
const FEW_FILES = 200;

/** What has been read from the disk so far. */
class Snapshot {
  readonly settingsStamps = new Stamps();
  readonly stamps = new Stamps();
  readonly project: Project;
  readonly scripts = new ScriptLayers(this.stamps.watch);
  private readonly libraries = new LibraryFiles(this.stamps.watch, this.scripts.files);
  readonly linterFor = memoize(
    (layers: readonly Layer[]) => new Linter(resolveSettings(layers), this.libraries),
  );

  constructor(overrides: Overrides) {
    this.project = new Project(overrides, this.settingsStamps.watch);
  }
}

/** The files around the documents, such as settings and libraries, kept until one of them changes. */
export class Workspace {
  private snapshot: Snapshot;

  constructor(
    private readonly overrides: Overrides,
    private readonly complain: (path: string, message: string | null) => void,
  ) {
    this.snapshot = new Snapshot(overrides);
  }

  /** Whether `refresh` can be called at each keystroke. */
  get isQuickToRefresh(): boolean {
    return this.snapshot.stamps.size <= FEW_FILES;
  }

  /** Forgets all that it has read if any of it has changed, and tells what has. */
  refresh(): 'settings' | 'other files' | null {
    const { settingsStamps, stamps } = this.snapshot;
    const hasNewSettings = settingsStamps.haveChanged();
    if (!hasNewSettings && !stamps.haveChanged()) return null;
    this.snapshot = new Snapshot(this.overrides);
    return hasNewSettings ? 'settings' : 'other files';
  }

  /** Null if the script is ignored, or in another language. Throws if it is past a limit. */
  check(text: string, path: string, languageId: string): Checked | null {
    const { project, scripts, linterFor } = this.snapshot;
    const { setup, fault } = project.setupWithoutFaults(path);
    this.complain(project.configPathFor(dirname(path)) ?? '', fault);
    if (setup.config.ignores(path)) return null;
    if (languageId === PLAIN_TEXT && !isFoundBySearch(path, text, setup, scripts)) return null;
    const linter = linterFor(scripts.layersFor(path, setup, true));
    const { testFunctions, compat } = linter.settings;
    if (otherLanguageOf(path, text, testFunctions, compat)) return null;
    checkSize(text.length);
    const analysis = linter.analyze(text, path);
    const diagnostics = newDiagnostics(analysis, setup.baseline?.entriesFor(path) ?? []);
    return {
      analysis,
      // An editor sends every shell script here, in any dialect; only test code is our business.
      diagnostics:
        analysis.hasCallers || isTestScript(analysis.file)
          ? diagnostics
          : diagnostics.filter(({ rule }) => rule === 'call'),
      warningRules: warningRules(setup.layers),
    };
  }
}

/** Whether the command line would take the file for a script, given its directory. */
function isFoundBySearch(path: string, text: string, setup: Setup, scripts: ScriptLayers): boolean {
  const { config, layers } = setup;
  const settings: PathSettings = {
    isIgnored: config.ignores,
    isCompat: () => isCompat(layers),
    isListed: () => isListedIn(config, path),
    mayBePlain: () => scripts.mayBePlain(path, setup),
  };
  return hasShellEnding(path) || typeof classify(path, text, settings, scripts.files) === 'string';
}
