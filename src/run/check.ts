import { realpathSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { nameOfLibrary, notesOnLibraries } from '../lint/library-notes';
import type { Gap } from '../model/names/libraries';
import { undeclaredTests } from '../files/test-like-calls';
import { lineOf } from '../model/script-file';
import type { Decoded } from '../files/encoding';
import { isNamed } from '../files/find';
import { LibraryFiles } from '../files/libraries';
import { makePatch } from '../files/patch';
import { ProjectFiles } from '../files/project-files';
import { Reader } from '../files/read';
import type { Diagnostic } from '../lint/diagnostic';
import { Linter, type Analysis, type FileAnalysis } from '../lint/linter';
import type { Neighbours } from '../lint/neighbours';
import { repair } from '../lint/repair-loop';
import { resolveSettings, type Layer } from '../lint/settings';
import { newDiagnostics } from '../project/new-diagnostics';
import type { OldFinding } from '../project/old-findings';
import { toFileReport, type FileReport, type MissingLibrary } from '../report/model';
import { digestOf } from '../support/digest';
import { describeError, UsageError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { QuestionLog } from './cache/questions';
import { NOT_CHECKED, type Job, type Outcome, type Rewrite, type Task } from './job';
import { Past } from './past';
import { readScript, skipByPlace } from './reading';

/** In bytes. Their trees take some twenty times as much. */
const LIBRARY_BUDGET = { usual: 1024 * 1024, inLargeRun: 256 * 1024 };

/** Takes one script from the disk to its outcome. Each thread has one of these. */
export class Checker {
  /** Its own, because the lexer works on a script's bytes while libraries are being read. */
  private readonly reader = new Reader();
  private readonly project = new ProjectFiles();
  private libraries = new LibraryFiles(undefined, this.project);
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
      const outcome = this.checkBytes(bytes, job);
      this.limitCallers(outcome);
      if (!questions || outcome.repaired) return outcome;
      return { ...outcome, basis: { digest: digestOf(bytes), questions } };
    } catch (error) {
      return { ...NOT_CHECKED, error: `${job.path}: ${describeError(error)}` };
    }
  }

  private checkBytes(bytes: Buffer, job: Job): Outcome {
    const linter = this.linterFor(job);
    const reading = readScript(bytes, job, linter, this.neighbours);
    if (reading.is === 'other language' && isNamed(job)) {
      return { ...NOT_CHECKED, notice: `${job.path}: skipped, as it is ${reading.skip.reason}` };
    }
    if ('skip' in reading) return { ...NOT_CHECKED, skipped: { path: job.path, ...reading.skip } };
    if (reading.is !== 'script') return NOT_CHECKED;
    const { analysis, decoded } = reading;
    const oldFindings = this.past?.findingsBefore(analysis, job.old ?? null, linter.settings);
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
    this.libraries = new LibraryFiles(undefined, this.project);
    this.log = new QuestionLog(this.libraries);
    this.linters.clear();
    this.sizeChecked = 0;
    this.holdsCallers = false;
  }

  private linterFor({ layers }: Job): Linter {
    let linter = this.linters.get(layers);
    if (!linter) {
      linter = new Linter(resolveSettings(layers), this.neighbours);
      this.linters.set(layers, linter);
    }
    return linter;
  }

  private describe(analysis: Analysis, job: Job): Outcome {
    const { path } = job;
    const skip = skipByPlace(analysis, job);
    const { script } = analysis.file;
    return {
      report: toFileReport(analysis, path, this.task.showsAllTests),
      tests: script.tests.length,
      missingLibraries: notesOnLibraries(analysis.file).map(toMissingLibrary),
      skipped: skip && { path, ...skip },
      hasCallers: analysis.hasCallers,
      testLikeCalls: undeclaredTests(analysis.file),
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
      newDiagnostics(analysis, job.recorded, oldFindings);
    const { text, analysis } = repair(
      before,
      (next) => this.linterFor(job).analyze(next, job.path),
      select,
    );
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
    const repairedRules = select(before).flatMap(({ rule, fix }) => (fix ? rule : []));
    return { ...this.describe(analysis, job), repaired, repairedRules, output, rewrite };
  }
}

function toMissingLibrary(gap: Gap): MissingLibrary {
  const { file, command, references } = gap;
  const path = isAbsolute(file.path) ? portablePath(file.path) : file.path;
  const isComputed = references.length === 0;
  return { name: nameOfLibrary(gap), path, line: lineOf(command, file), isComputed, scripts: 1 };
}
