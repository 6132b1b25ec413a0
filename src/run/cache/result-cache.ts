// Stands in for the check of a script for which nothing has changed.
import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { decode } from '../../files/encoding';
import { LibraryFiles } from '../../files/libraries';
import { Reader } from '../../files/read';
import type { FileReport } from '../../report/model';
import { digestOf } from '../../support/digest';
import { memoize } from '../../support/memoize';
import type { Basis, Job, Outcome } from '../job';
import { SecondLook } from './questions';
import type { Store } from './store';

interface Entry extends Basis {
  readonly foundBy: Job['foundBy'];
  /** Its reports lack their texts. */
  readonly outcome: Outcome;
}

/** The results for one directory under one set of settings, by the scripts' paths. One file holds them. */
export type Shelf = Map<string, Entry>;

export class ResultCache {
  /** Paths in results start from the working directory. */
  private readonly context = [digestOf(readFileSync(__filename)), process.version, process.cwd()];
  private readonly reader = new Reader();
  private readonly secondLook = new SecondLook(new LibraryFiles());
  private readonly shelves = new Map<string, Shelf>();
  private readonly fresh = new Map<string, Shelf>();

  constructor(private readonly store: Store<Shelf>) {}

  find(job: Job): Outcome | undefined {
    const key = this.keyFor(job);
    const shelf = this.shelves.get(key) ?? this.store.read(key) ?? (new Map() as Shelf);
    this.shelves.set(key, shelf);
    const entry = shelf.get(job.path);
    try {
      return entry?.foundBy === job.foundBy ? this.outcomeIfUnchanged(entry, job) : undefined;
    } catch {
      // The check itself will say what is wrong with the script.
      return undefined;
    }
  }

  keep(job: Job, { basis, ...outcome }: Outcome): void {
    if (!basis) return;
    const key = this.keyFor(job);
    const shelf = this.fresh.get(key) ?? (new Map() as Shelf);
    this.fresh.set(key, shelf);
    shelf.set(job.path, {
      ...basis,
      foundBy: job.foundBy,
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
      const old = [...(this.store.read(key) ?? [])].filter(([path]) => existsSync(path));
      this.store.write(key, new Map([...old, ...fresh]));
    }
    if (this.fresh.size > 0) this.store.prune();
  }

  private outcomeIfUnchanged(
    { digest, questions, outcome }: Entry,
    { path, size }: Job,
  ): Outcome | undefined {
    const bytes = this.reader.readFile(path, size);
    if (digestOf(bytes) !== digest) return undefined;
    if (!questions.every((question) => this.secondLook.confirms(question))) return undefined;
    const { report, libraries } = outcome;
    return {
      ...outcome,
      report: report?.findings.length ? { ...report, text: decode(bytes).text } : report,
      libraries: libraries.map((each) => this.withLibraryText(each)),
    };
  }

  private readonly withLibraryText = memoize((report: FileReport): FileReport => {
    const text = this.secondLook.texts.get(report.path);
    if (text === undefined) throw new Error('no question has led to this library');
    return { ...report, text };
  });

  private keyFor({ path, layers }: Job): string {
    return this.keyOfSettings(layers) + dirname(path);
  }

  private readonly keyOfSettings = memoize((layers: Job['layers']) =>
    JSON.stringify([this.context, layers]),
  );
}

const withoutText = memoize((report: FileReport): FileReport => ({ ...report, text: '' }));
