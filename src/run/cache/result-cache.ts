// Stands in for the check of a script for which nothing has changed.
import { existsSync, readFileSync } from 'node:fs';
import { decode } from '../../files/encoding';
import { LibraryFiles } from '../../files/libraries';
import { Reader } from '../../files/read';
import type { FileReport } from '../../report/model';
import { digestOf } from '../../support/digest';
import { memoize } from '../../support/memoize';
import type { Basis, Job, Outcome } from '../job';
import { QuestionReplay } from './questions';
import type { Store } from './store';

/** Defined in the single executable, whose code is no file that could be read. */
declare const BUILD_DIGEST: string | undefined;

interface Entry extends Basis {
  /** What else the job says of the script, such as how it was found. */
  readonly traits: string;
  /** Its reports lack their texts. */
  readonly outcome: Outcome;
}

/** The results under one set of settings, by the scripts' paths. One file holds them. */
export type Entries = Map<string, Entry>;

/** The fields of a job that are in the key, or that the result of a plain check does not depend on. */
const NO_TRAITS = new Set(['path', 'size', 'layers', 'isCached', 'recorded', 'old']);

export class ResultCache {
  /** Paths in results start from the working directory. */
  private readonly context = [buildDigest(), process.version, process.cwd()];
  private readonly reader = new Reader();
  private readonly replay = new QuestionReplay(new LibraryFiles());
  private readonly stored = new Map<string, Entries>();
  private readonly fresh = new Map<string, Entries>();
  private readonly seen = new Set<string>();

  constructor(private readonly store: Store<Entries>) {}

  find(job: Job): Outcome | undefined {
    const key = this.keyOf(job.layers);
    const entries = this.stored.get(key) ?? this.store.read(key) ?? (new Map() as Entries);
    this.stored.set(key, entries);
    this.seen.add(job.path);
    const entry = entries.get(job.path);
    try {
      return entry && entry.traits === traitsOf(job) ? this.ifUnchanged(entry, job) : undefined;
    } catch {
      // The check itself will say what is wrong with the script.
      return undefined;
    }
  }

  keep(job: Job, { basis, ...outcome }: Outcome): void {
    if (!basis) return;
    const key = this.keyOf(job.layers);
    const entries = this.fresh.get(key) ?? (new Map() as Entries);
    this.fresh.set(key, entries);
    entries.set(job.path, {
      ...basis,
      traits: traitsOf(job),
      outcome: {
        ...outcome,
        report: outcome.report && withoutText(outcome.report),
        libraries: outcome.libraries.map((each) => withoutText(each)),
        oldFindings: undefined,
      },
    });
  }

  save(): void {
    for (const [key, fresh] of this.fresh) {
      // Read anew, so as to keep what a run beside this one has stored.
      const old = [...(this.store.read(key) ?? [])].filter(
        ([path]) => this.seen.has(path) || existsSync(path),
      );
      this.store.write(key, new Map([...old, ...fresh]));
    }
    if (this.fresh.size > 0) this.store.prune();
  }

  private ifUnchanged({ digest, questions, outcome }: Entry, job: Job): Outcome | undefined {
    const bytes = this.reader.readFile(job.path, job.size);
    if (digestOf(bytes) !== digest || !this.replay.confirms(questions)) return undefined;
    const { report, libraries } = outcome;
    return {
      ...outcome,
      report: report?.findings.length ? { ...report, text: decode(bytes).text } : report,
      libraries: libraries.map((each) => this.withLibraryText(each)),
    };
  }

  private readonly withLibraryText = memoize((report: FileReport): FileReport => {
    const text = this.replay.texts.get(report.path);
    if (text === undefined) throw new Error('no question has led to this library');
    return { ...report, text };
  });

  private readonly keyOf = memoize((layers: Job['layers']) =>
    JSON.stringify([this.context, layers]),
  );
}

function buildDigest(): string {
  return typeof BUILD_DIGEST === 'string' ? BUILD_DIGEST : digestOf(readFileSync(__filename));
}

function traitsOf(job: Job): string {
  const names = (Object.keys(job) as (keyof Job)[]).filter((name) => !NO_TRAITS.has(name));
  return JSON.stringify(names.map((name) => job[name]));
}

const withoutText = memoize((report: FileReport): FileReport => ({ ...report, text: '' }));
