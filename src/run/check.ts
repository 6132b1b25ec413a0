import { realpathSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { nameOfLibrary, notesOnLibraries } from '../model/names/library-notes';
import type { Gap } from '../model/names/libraries';
import { whyNotPlain } from '../model/names/plain-scripts';
import { testLikeCalls } from '../model/names/test-like-calls';
import { lineOf } from '../model/script-file';
import { decode, refuseBareCarriageReturns, type Decoded } from '../files/encoding';
import { isFixture } from '../files/fixtures';
import { otherLanguageOf } from '../files/language';
import { LibraryFiles } from '../files/libraries';
import { makePatch } from '../files/patch';
import { Reader } from '../files/read';
import { realPath } from '../files/real-path';
import { PLAIN } from '../harness/plain';
import type { Diagnostic } from '../lint/diagnostic';
import { Linter, type Analysis, type FileAnalysis } from '../lint/linter';
import type { Neighbours } from '../lint/neighbours';
import { repair } from '../lint/repair-loop';
import { resolveSettings, type Layer } from '../lint/settings';
import { unrecorded, type BaselineEntry } from '../project/baseline';
import { newFindings, type OldFinding } from '../project/old-findings';
import { toFileReport, type FileReport, type MissingLibrary } from '../report/model';
import { digestOf } from '../support/digest';
import { describeError, UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { QuestionLog } from './cache/questions';
import { NOT_CHECKED, type Job, type Outcome, type Rewrite, type Task } from './job';
import { Past } from './past';

/** In bytes. Their trees take some twenty times as much. */
const LIBRARY_BUDGET = { usual: 1024 * 1024, inLargeRun: 256 * 1024 };

/** Takes one script from the disk to its outcome. Each thread has one of these. */
export class Checker {
  /** Its own, because the lexer works on a script's bytes while libraries are being read. */
  private readonly reader = new Reader();
  private libraries = new LibraryFiles();
  private log = new QuestionLog(this.libraries);
  private readonly linters = new Map<readonly Layer[], Linter>();
  private readonly libraryReports = new Map<string, FileReport>();
  private readonly past: Past | undefined;
  private directory = '';
  /** Of the scripts that have been checked with these libraries. */
  private sizeChecked = 0;
  /** Whether they include the test scripts that a named library had read for it. */
  private holdsCallers = false;

  constructor(private readonly task: Task) {
    this.past = task.changes && new Past(task.changes);
  }

  check(job: Job): Outcome {
    this.limitLibraries(job);
    try {
      if (job.isSpecial && this.task.action === 'fix') {
        throw new UsageError('not repaired: not a regular file; --fix - repairs standard input');
      }
      const bytes = job.input ? Buffer.from(job.input) : this.reader.readFile(job.path, job.size);
      const questions = this.task.recordsBasis ? this.log.startScript(job.path) : null;
      const outcome = this.checkText(decode(bytes), job);
      this.limitCallers(outcome);
      if (!questions || outcome.repaired) return outcome;
      return { ...outcome, basis: { digest: digestOf(bytes), questions } };
    } catch (error) {
      return { ...NOT_CHECKED, error: `${job.path}: ${describeError(error)}` };
    }
  }

  private checkText(decoded: Decoded, job: Job): Outcome {
    const { settings } = this.linterFor(job);
    const language = otherLanguageOf(job.path, decoded.text, settings.testFunctions);
    if (language) {
      const notice = `${job.path}: skipped, as it is a script for ${language}`;
      return job.foundBy === 'directory' ? NOT_CHECKED : { ...NOT_CHECKED, notice };
    }
    refuseBareCarriageReturns(decoded.text);
    const analysis = this.analyze(decoded.text, job, decoded.ascii);
    if (job.foundBy === 'interpreter' && analysis.file.settings.harness !== PLAIN) {
      return { ...NOT_CHECKED, notPlain: whyNotPlain(analysis.file) };
    }
    if (job.foundBy !== 'name' && isFixture(analysis, this.neighbours)) return NOT_CHECKED;
    const oldFindings = this.past?.findingsBefore(analysis, job.old ?? null, settings);
    const outcome =
      this.task.action === 'lint'
        ? this.describe(analysis, job)
        : this.repair(analysis, decoded, job, oldFindings);
    return oldFindings ? { ...outcome, oldFindings } : outcome;
  }

  private get neighbours(): Neighbours {
    return this.task.recordsBasis ? this.log.neighbours : this.libraries;
  }

  /** A run over many suites must not hold the libraries of them all. */
  private limitLibraries({ path, size }: Job): void {
    const directory = dirname(path);
    // Reading some of them again then costs little beside the work that has been done.
    const hasPaid = this.sizeChecked > 4 * this.libraries.size;
    if (this.isOverBudget && hasPaid && directory !== this.directory) this.forgetLibraries();
    this.directory = directory;
    this.sizeChecked += size;
  }

  /** Libraries that are named in a row share their callers. The tests after them have no use for those. */
  private limitCallers({ hasCallers, tests }: Outcome): void {
    if (hasCallers) this.holdsCallers = true;
    else if (this.holdsCallers && tests > 0 && this.isOverBudget) this.forgetLibraries();
  }

  private get isOverBudget(): boolean {
    return (
      this.libraries.size > (this.task.isLarge ? LIBRARY_BUDGET.inLargeRun : LIBRARY_BUDGET.usual)
    );
  }

  private forgetLibraries(): void {
    this.libraries = new LibraryFiles();
    this.log = new QuestionLog(this.libraries);
    this.linters.clear();
    this.sizeChecked = 0;
    this.holdsCallers = false;
  }

  private analyze(text: string, job: Job, ascii?: Uint8Array): Analysis {
    return this.linterFor(job).analyze(text, job.path, ascii);
  }

  private linterFor({ layers }: Job): Linter {
    let linter = this.linters.get(layers);
    if (!linter) {
      linter = new Linter(resolveSettings(layers), this.neighbours);
      this.linters.set(layers, linter);
    }
    return linter;
  }

  private describe(analysis: Analysis, { path }: Job): Outcome {
    const { script } = analysis.file;
    return {
      report: toFileReport(analysis, path, this.task.showsAllTests),
      tests: script.tests.length,
      missingLibraries: notesOnLibraries(analysis.file).map(toMissingLibrary),
      notPlain: whyNotPlain(analysis.file),
      hasCallers: analysis.hasCallers,
      testLikeCalls: script.tests.length === 0 ? testLikeCalls(script) : undefined,
      libraries: analysis.libraries
        .filter(
          ({ file, diagnostics }) =>
            diagnostics.length > 0 && this.neighbours.belongsToSuite(file.path, path),
        )
        .map((library) => this.reportOnLibrary(library)),
    };
  }

  /** Many scripts find the same in a library. They share one report, also on its way from a worker. */
  private reportOnLibrary(library: FileAnalysis): FileReport {
    const { path, lines } = library.file;
    const key = [
      path,
      ...library.diagnostics.map(({ end, report }) => end + report.message),
    ].join();
    const known = this.libraryReports.get(key);
    const report = known?.text === lines.text ? known : toFileReport(library, path, false);
    this.libraryReports.set(key, report);
    return report;
  }

  private repair(
    before: Analysis,
    { text: original, encode }: Decoded,
    job: Job,
    oldFindings: readonly OldFinding[] = [],
  ): Outcome {
    const select = (analysis: Analysis): readonly Diagnostic[] =>
      onlyNew(unrecordedDiagnostics(analysis, job.recorded), analysis, oldFindings);
    const { text, analysis } = repair(before, (next) => this.analyze(next, job), select);
    const bytesOf = (version: string): string => encode(version).toString('latin1');
    const { action } = this.task;
    let output: string | undefined;
    let rewrite: Rewrite | undefined;
    if (action === 'fix' && job.input) {
      output = bytesOf(text);
    } else if (text === original) {
      return this.describe(before, job);
    } else if (action === 'diff') {
      output = makePatch(
        portablePath(job.input || job.isSpecial ? job.path : realpathSync(job.path)),
        bytesOf(original),
        bytesOf(text),
      );
    } else {
      rewrite = {
        before: bytesOf(original),
        after: bytesOf(text),
        ifUnsaved: this.describe(before, job),
      };
    }
    const repaired =
      text === original ? 0 : Math.max(1, before.diagnostics.length - analysis.diagnostics.length);
    return { ...this.describe(analysis, job), repaired, output, rewrite };
  }
}

function toMissingLibrary(gap: Gap): MissingLibrary {
  const { file, command, references } = gap;
  const path = isAbsolute(file.path) ? portablePath(file.path) : file.path;
  const isComputed = references.length === 0;
  return { name: nameOfLibrary(gap), path, line: lineOf(command, file), isComputed, scripts: 1 };
}

function onlyNew(
  diagnostics: readonly Diagnostic[],
  analysis: Analysis,
  oldFindings: readonly OldFinding[],
): readonly Diagnostic[] {
  if (oldFindings.length === 0) return diagnostics;
  const report = toFileReport(analysis, realPath(analysis.file.path), false);
  const fresh = newFindings(
    report,
    oldFindings.filter(({ path }) => path === report.path),
  );
  const kept = new Set(
    analysis.diagnostics.filter((_, index) => fresh.has(report.findings[index])),
  );
  return diagnostics.filter((diagnostic) => kept.has(diagnostic));
}

export function unrecordedDiagnostics(
  analysis: Analysis,
  entries: readonly BaselineEntry[],
): readonly Diagnostic[] {
  if (entries.length === 0) return analysis.diagnostics;
  const { findings } = toFileReport(analysis, '', false);
  const fresh = new Set(unrecorded(findings, entries));
  return analysis.diagnostics.filter((_, index) => fresh.has(findings[index]));
}
