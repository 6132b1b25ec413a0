import { compatSeesTest } from '../rules/compat';
import { testUnits } from '../model/names/test-code';
import type { Unit, UnitKind } from '../model/scope';
import { perFile, type ScriptFile, type Settings } from '../model/script-file';
import type { List } from '../parser/tree';
import { RULE_NAMES, RULES } from '../rules/registry';
import type { Rule } from '../rules/rule';
import { checkDirective, unusedDisable } from '../rules/unused-disable';
import { inOrder, toDiagnostic, type Diagnostic } from './diagnostic';
import { mayBeDirective } from './directive-syntax';
import { applyDirectives, readDirectives, type Directive } from './directives';
import type { Neighbours } from './neighbours';
import { ScriptFiles } from './script-files';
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
  /** Whether it is a library that was checked as test scripts call it. */
  readonly hasCallers: boolean;
}

/** What the walk has found for one file. */
class FileFindings {
  readonly diagnostics: Diagnostic[] = [];

  constructor(readonly directives: Directive[]) {}
}

/** Runs the rules of one harness over a parsed script. */
export class FrameworkLinter {
  readonly files: ScriptFiles;
  private readonly unitFinders: readonly NonNullable<Rule['findUnits']>[];
  private readonly walkers: Readonly<Record<UnitKind, Walker>>;
  private findingsByFile = new Map<ScriptFile, FileFindings>();
  private parseErrors = 0;

  constructor(
    private readonly settings: Settings,
    neighbours: Neighbours,
  ) {
    const rules = RULES.filter(({ name }) => settings.rules.has(name));
    this.unitFinders = [...new Set(rules.flatMap(({ findUnits }) => findUnits ?? []))];
    this.files = new ScriptFiles(settings, neighbours);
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

  analyze(file: ScriptFile, fromCallers: readonly Diagnostic[] | null): Analysis {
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
    if (fromCallers) {
      const places = new Set(own.diagnostics.map(placeOf));
      for (const each of fromCallers) if (!places.has(placeOf(each))) own.diagnostics.push(each);
    }
    const diagnostics = this.finishScript(file, own);
    const libraries = this.finishLibraries();
    this.findingsByFile.clear();
    return {
      file,
      diagnostics,
      libraries,
      parseErrors: this.parseErrors,
      hasCallers: fromCallers !== null,
    };
  }

  /** What the calls of other scripts bring to light in one library. */
  findingsIn(library: string, callers: readonly ScriptFile[]): Diagnostic[] {
    this.findingsByFile.clear();
    for (const unit of callers.flatMap((file) => this.unitFinders.flatMap((find) => find(file)))) {
      if (unit.file.path === library) this.walkInLibrary(unit);
    }
    return [...this.findingsByFile.values()].flatMap(({ diagnostics }) => diagnostics);
  }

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

function placeOf({ rule, end }: Diagnostic): string {
  return `${rule} ${end}`;
}

function scriptUnit(file: ScriptFile): Unit {
  return { kind: 'script', file, list: file.script.list, notes: file.script.notes, test: null };
}
