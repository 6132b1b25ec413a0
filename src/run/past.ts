import { join } from 'node:path';
import type { Settings } from '../model/script-file';
import type { Changes, OldFile } from '../files/changes';
import { OldLibraries, oldTextOf } from '../files/old-libraries';
import { realPath } from '../files/real-path';
import { LimitError } from '../lexer/limits';
import { Linter, type Analysis, type FileAnalysis } from '../lint/linter';
import { toOldFindings, type OldFinding } from '../project/old-findings';
import { toFileReport } from '../report/model';
import { memoize } from '../support/memoize';

export type OldScript = OldFile | 'unchanged';

/** Finds what a revision had wrong: in its own scripts and libraries, under today's settings. */
export class Past {
  private readonly libraries: OldLibraries;
  private readonly linterFor = memoize(
    (settings: Settings) => new Linter(settings, this.libraries),
  );

  constructor(private readonly changes: Changes) {
    this.libraries = new OldLibraries(changes);
  }

  /** Of a script and its libraries. The old text is read only if there is something to excuse. */
  findingsBefore(today: Analysis, old: OldScript | null, settings: Settings): OldFinding[] {
    const { path, lines } = today.file;
    const faulty = today.libraries.filter(({ diagnostics }) => diagnostics.length > 0);
    const untouched = faulty.filter(({ file }) => !this.changes.has(file.path));
    const hasEditedLibrary = faulty.some(({ file }) => this.changes.get(file.path));
    const needsScript = today.diagnostics.length > 0 || hasEditedLibrary;
    const script = old && needsScript ? this.scriptBefore(today, old, settings) : null;
    // A helper was as broken before the script came to call it.
    const calls =
      hasEditedLibrary && old !== 'unchanged' ? this.analyze(lines.text, path, settings) : null;
    const editedIn = (analysis: Analysis | null): FileAnalysis[] =>
      (analysis?.libraries ?? []).filter(({ file }) => this.changes.get(file.path));
    return [
      ...(script ? findingsOf(script, path) : []),
      ...editedIn(script).flatMap((each) =>
        findingsOf(each, this.libraries.pathToday(each.file.path)),
      ),
      ...[...untouched, ...editedIn(calls)].flatMap((each) => findingsOf(each, each.file.path)),
    ];
  }

  private scriptBefore(today: Analysis, old: OldScript, settings: Settings): Analysis | null {
    const { path, lines } = today.file;
    if (old === 'unchanged') return this.analyze(lines.text, path, settings);
    const text = oldTextOf(old);
    const oldPath = join(old.root, old.name);
    // The path as given, as libraries are looked for beside a symlink and not beside its target.
    if (oldPath === realPath(path)) return this.analyze(text, path, settings);
    // A script that has only moved may have taken along a harness that the revision does not hold.
    return text === lines.text
      ? { ...today, libraries: [] }
      : this.analyze(text, oldPath, settings);
  }

  private analyze(text: string, path: string, settings: Settings): Analysis | null {
    try {
      return this.linterFor(settings).analyze(text, path);
    } catch (error) {
      if (error instanceof LimitError) return null;
      throw error;
    }
  }
}

function findingsOf(analysis: FileAnalysis, path: string): OldFinding[] {
  return toOldFindings(toFileReport(analysis, path, false));
}
