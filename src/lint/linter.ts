import { compatSeesTest } from '../analysis/chainlint-pl';
import { setsErrexit } from '../analysis/names/shell-options';
import { testUnits } from '../analysis/names/test-code';
import { mayBePlainScript } from '../analysis/names/test-signs';
import type { Unit, UnitKind } from '../analysis/scope';
import { perFile, type Reference, type ScriptFile, type Settings } from '../analysis/script-file';
import { harnessFor } from '../harness/detect';
import type { Harness } from '../harness/harness';
import { PLAIN } from '../harness/plain';
import { LimitError } from '../lexer/limits';
import { Lines } from '../lexer/lines';
import { withInlineTests } from '../parser/inline-tests';
import { ScriptParser, type Script } from '../parser/script-parser';
import type { List } from '../parser/tree';
import { RULE_NAMES, RULES } from '../rules/registry';
import type { Rule } from '../rules/rule';
import { checkDirective, unusedDisable } from '../rules/unused-disable';
import { memoize } from '../support/memoize';
import { inOrder, toDiagnostic, type Diagnostic } from './diagnostic';
import { applyDirectives, mayBeDirective, readDirectives, type Directive } from './directives';
import { NO_NEIGHBOURS, type LibraryText, type Neighbours } from './neighbours';
import { settingsFor } from './settings';
import { Walker } from './walker';

export interface FileAnalysis {
  readonly file: ScriptFile;
  /** In the order of their ends. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Analysis extends FileAnalysis {
  /** Findings in the sourced code that the script's tests call. */
  readonly libraries: readonly FileAnalysis[];
  /** How many places the shell would stumble over, whether or not they are reported. */
  readonly parseErrors: number;
}

/** What the walk has found for one file. */
class FileFindings {
  readonly diagnostics: Diagnostic[] = [];

  constructor(readonly directives: Directive[]) {}
}

/** Text in, findings out, for one set of settings. It touches no files and no process. */
export class Linter {
  private readonly byHarness = new Map<Harness, FrameworkLinter>();

  constructor(
    readonly settings: Settings,
    private readonly neighbours = NO_NEIGHBOURS,
  ) {}

  /** `ascii`, the same text as bytes, spares a copy. It must last as long as the analysis is used. */
  analyze(text: string, path = '', ascii?: Uint8Array): Analysis {
    const { settings } = this;
    const harness = settings.compat ? settings.harness : harnessFor(path, text);
    const file = this.linterFor(harness).parseFile({ path, text }, ascii);
    const checked = this.asPlainScript(file) ?? file;
    return this.linterFor(checked.settings.harness).analyze(checked);
  }

  private asPlainScript(file: ScriptFile): ScriptFile | null {
    if (!mayBePlainScript(file)) return null;
    const { path, lines, script } = file;
    const plain = this.linterFor(PLAIN).toFile(path, lines, withInlineTests(script));
    return this.settings.plain === 'always' || setsErrexit(plain) ? plain : null;
  }

  private linterFor(harness: Harness): FrameworkLinter {
    const linter =
      this.byHarness.get(harness) ??
      new FrameworkLinter(settingsFor(harness, this.settings), this.neighbours);
    this.byHarness.set(harness, linter);
    return linter;
  }
}

class FrameworkLinter {
  private readonly unitFinders: readonly NonNullable<Rule['findUnits']>[];
  private readonly scriptParser: ScriptParser;
  private readonly walkers: Readonly<Record<UnitKind, Walker>>;
  private findingsByFile = new Map<ScriptFile, FileFindings>();
  private parseErrors = 0;

  constructor(
    private readonly settings: Settings,
    private readonly neighbours: Neighbours,
  ) {
    const rules = RULES.filter(({ name }) => settings.rules.has(name));
    this.unitFinders = [...new Set(rules.flatMap(({ findUnits }) => findUnits ?? []))];
    this.scriptParser = new ScriptParser({
      harness: settings.harness,
      testFunctions: settings.testFunctions,
      variableNames: !settings.compat,
    });
    const walkerFor = (kind: UnitKind): Walker =>
      new Walker(settings.harness, kind, rules, (rule, unit, report) => {
        this.findingsOf(unit.file).diagnostics.push(toDiagnostic(rule, unit, report));
      });
    this.walkers = {
      script: walkerFor('script'),
      test: walkerFor('test'),
      helper: walkerFor('helper'),
    };
  }

  analyze(file: ScriptFile): Analysis {
    const own = new FileFindings([]);
    this.findingsByFile = new Map<ScriptFile, FileFindings>().set(file, own);
    this.parseErrors = 0;
    this.walk(scriptUnit(file), this.walkers.script);
    testUnits(file).forEach((unit) => {
      if (!this.settings.compat || (unit.test && compatSeesTest(unit.test))) {
        this.walk(unit, this.walkers.test);
      }
    });
    for (const findUnits of this.unitFinders) {
      findUnits(file).forEach((unit) => {
        if (unit.file === file) this.walk(unit, this.walkers[unit.kind]);
        else this.walkInLibrary(unit);
      });
    }
    const diagnostics = this.finishScript(file, own);
    const libraries = this.finishLibraries();
    this.findingsByFile.clear();
    return { file, diagnostics, libraries, parseErrors: this.parseErrors };
  }

  parseFile({ path, text }: LibraryText, ascii?: Uint8Array): ScriptFile {
    return this.toFile(path, new Lines(text), this.scriptParser.parse(text, ascii));
  }

  toFile(path: string, lines: Lines, script: Script): ScriptFile {
    const { libraryPath } = this.settings;
    const resolve = (reference: Reference, fromPath: string): readonly LibraryText[] =>
      this.neighbours.resolve({ ...reference, libraryPath }, fromPath, path);
    return {
      path,
      lines,
      script,
      settings: this.settings,
      load: (reference, from) =>
        resolve(reference, from.path).flatMap((each) => this.parseLibrary(each)),
      finds: (reference) => resolve(reference, path).length > 0,
      isBuilt: (reference) => this.neighbours.isBuilt(reference, path),
      answers: [],
      loadIncluders: () =>
        this.neighbours.scriptsThatSource(path).flatMap((each) => this.parseLibrary(each)),
      loadRunners: () => this.neighbours.runnersOf(path).flatMap((each) => this.parseLibrary(each)),
    };
  }

  private readonly parseLibrary = memoize((library: LibraryText): ScriptFile[] => {
    try {
      return [this.parseFile(library)];
    } catch (error) {
      // A library past the limits is one that cannot be followed, and no fault of the script.
      if (error instanceof LimitError) return [];
      throw error;
    }
  });

  /** Many scripts call the same function, and what is found in it does not depend on the caller. */
  private walkInLibrary(unit: Unit): void {
    const known = diagnosticsByCode(unit.file);
    const found = known.get(unit.list);
    if (found) {
      if (found.length > 0) this.findingsOf(unit.file).diagnostics.push(...found);
      return;
    }
    const { diagnostics } = this.findingsOf(unit.file);
    const before = diagnostics.length;
    this.walk(unit, this.walkers[unit.kind]);
    // Code in a string has comments of its own, which only the walk reads.
    if (!unit.notes?.comments.length) known.set(unit.list, diagnostics.slice(before));
  }

  private walk(unit: Unit, walker: Walker): void {
    walker.walk(unit);
    const { notes } = unit;
    if (!notes) return;
    this.parseErrors += notes.errorCount;
    if (notes.comments.length === 0 || !notes.comments.some(mayBeDirective)) return;
    for (const directive of readDirectives(unit)) {
      this.findingsOf(unit.file).directives.push(directive);
    }
  }

  private findingsOf(file: ScriptFile): FileFindings {
    // Only a library is missing here, and the walk does not pass over its comments.
    const findings =
      this.findingsByFile.get(file) ?? new FileFindings(libraryDirectives(file).slice());
    this.findingsByFile.set(file, findings);
    return findings;
  }

  private finishScript(file: ScriptFile, { diagnostics, directives }: FileFindings): Diagnostic[] {
    if (diagnostics.length === 0 && directives.length === 0) return diagnostics;
    const kept = applyDirectives(inOrder(diagnostics), directives);
    if (directives.length === 0 || !this.settings.rules.has(unusedDisable.name)) return kept;
    const unused = directives.flatMap((directive) => {
      const report = directive.rules.includes(unusedDisable.name)
        ? undefined
        : checkDirective(directive, file, RULE_NAMES);
      return report ? [toDiagnostic(unusedDisable, scriptUnit(file), report)] : [];
    });
    return inOrder([...kept, ...applyDirectives(inOrder(unused), directives)]);
  }

  private finishLibraries(): FileAnalysis[] {
    // The script's own come first.
    if (this.findingsByFile.size === 1) return [];
    return [...this.findingsByFile].slice(1).map(([file, { diagnostics, directives }]) => {
      const kept = applyDirectives(inOrder(diagnostics), directives);
      return { file, diagnostics: kept.map((diagnostic) => ({ ...diagnostic, fix: null })) };
    });
  }
}

const diagnosticsByCode = perFile(() => new Map<List, readonly Diagnostic[]>());
const libraryDirectives = perFile((file: ScriptFile) => readDirectives(scriptUnit(file)));

function scriptUnit(file: ScriptFile): Unit {
  return { kind: 'script', file, list: file.script.list, notes: file.script.notes, test: null };
}
