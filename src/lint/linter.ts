import { HARNESSES, harnessFor } from '../harness/detect';
import type { Harness } from '../harness/harness';
import { PLAIN } from '../harness/plain';
import {
  hasHelperName,
  hasLibraryName,
  sourceClosure,
  standsAlone,
} from '../model/names/libraries';
import type { ScriptFile, Settings } from '../model/script-file';
import { goesByExitStatus } from '../model/status/verdict';
import { withInlineTests } from '../parser/inline-tests';
import { helper } from '../rules/helper';
import { memoize } from '../support/memoize';
import type { Diagnostic } from './diagnostic';
import { FrameworkLinter, type Analysis, type FileAnalysis } from './framework-linter';
import { NO_NEIGHBOURS, type LibraryText } from './neighbours';
import { countsOnSharness, definesSharness, showsNoFramework } from './plain-scripts';
import type { ScriptFiles } from './script-files';
import { settingsFor } from './settings';

export type { Analysis, FileAnalysis };

const MAY_SET_ERREXIT = /^(?:[ \t]*set|#!\S+)(?: [-\w]+)* (?:-[a-z]*e|errexit)/m;

type FilesFor = (harness: Harness) => ScriptFiles;

/** Text in, findings out, for one set of settings. It touches no files and no process. */
export class Linter {
  private readonly byHarness = new Map<Harness, FrameworkLinter>();

  constructor(
    readonly settings: Settings,
    private readonly neighbours = NO_NEIGHBOURS,
  ) {}

  /** `ascii`, the same text as bytes, spares a copy. It must last as long as the analysis is used. */
  analyze(text: string, path = '', ascii?: Uint8Array): Analysis {
    const file = this.read(text, path, ascii);
    return this.linterFor(file.harness).analyze(file, this.askCallers(file));
  }

  /** Parses a script for the harness that it belongs to. */
  read(text: string, path: string, ascii?: Uint8Array): ScriptFile {
    const file = this.filesFor(this.harnessOf({ path, text })).parse({ path, text }, ascii);
    return this.asPlainScript(file, this.filesFor) ?? file;
  }

  private harnessOf({ path, text }: LibraryText): Harness {
    return this.settings.compat ? this.settings.harness : harnessFor(path, text);
  }

  private asPlainScript(file: ScriptFile, filesFor: FilesFor): ScriptFile | null {
    if (this.settings.plain === 'never' || !showsNoFramework(file)) return null;
    const plain = filesFor(PLAIN).toFile(file.path, file.lines, withInlineTests(file.script));
    const isForFramework =
      this.isSharnessLibrary(plain) ||
      (this.settings.plain !== 'always' && this.neighbours.isLoadedByBats(file.path)) ||
      definesSharness(plain) ||
      countsOnSharness(plain);
    return isForFramework ? null : plain;
  }

  /** One that says `set -e` is meant for plain scripts that lie there too. */
  private isSharnessLibrary(file: ScriptFile): boolean {
    const isNamedSo = hasLibraryName(file);
    if ((!isNamedSo && standsAlone(file)) || !this.neighbours.isAmongSharnessTests(file.path)) {
      return false;
    }
    // Only a file that may be a test is worth the search for its runners.
    const mayBeTest = !isNamedSo && file.script.tests.length > 0;
    return !(mayBeTest || MAY_SET_ERREXIT.test(file.text)) || goesByExitStatus(file);
  }

  /** Which of a library's functions must pass a failure on depends on how tests call them. Null if none loads it. */
  private askCallers(library: ScriptFile): Diagnostic[] | null {
    const { path, script, settings } = library;
    const { text } = library.lines;
    const { asksCallers, rules } = this.settings;
    if (!asksCallers || script.functions.length === 0) return null;
    const isPlain = settings.harness === PLAIN;
    // A plain library may also set things up, which makes it look like a test.
    const mayBeLibrary = isPlain && (!standsAlone(library) || hasHelperName(library));
    if (script.tests.length > 0 && !mayBeLibrary) return null;
    // Under `set -e`, all its functions are checked anyway.
    if (isPlain && !goesByExitStatus(library)) return script.tests.length > 0 ? null : [];
    const [saved, ...others] = this.neighbours.withCallers(path, rules.has(helper.name));
    if (others.length === 0) return null;
    const edited = { path: saved.path, text };
    const filesFor: FilesFor =
      text === saved.text ? this.filesFor : memoize((each) => this.filesFor(each).with(edited));
    const callers = others
      .flatMap((each) => filesFor(this.harnessOf(each)).libraries([each]))
      .map((file) => this.asPlainScript(file, filesFor) ?? file)
      .filter((file) => file.script.tests.length > 0)
      .filter((file) => sourceClosure(file).files.some((each) => each.path === saved.path));
    if (callers.length === 0) return null;
    return HARNESSES.flatMap((harness) =>
      this.linterFor(harness).findingsIn(
        saved.path,
        callers.filter((file) => file.harness === harness),
      ),
    );
  }

  private readonly filesFor: FilesFor = (harness) => this.linterFor(harness).files;

  private linterFor(harness: Harness): FrameworkLinter {
    const linter =
      this.byHarness.get(harness) ??
      new FrameworkLinter(settingsFor(harness, this.settings), this.neighbours);
    this.byHarness.set(harness, linter);
    return linter;
  }
}
