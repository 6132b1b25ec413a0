import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { inRealDirectory, realPath } from '../files/real-path';
import { portablePath } from '../support/portable-path';

/** Between scripts and their names in a baseline, through whichever symlinks either is reached. */
export class BaselineKeys {
  private readonly realDirectory: string;
  private readonly recorded: ReadonlySet<string>;
  private readonly byScript = new Map<string, string>();
  private byRealPath: ReadonlyMap<string, string> | undefined;

  constructor(
    private readonly directory: string,
    recorded: Iterable<string>,
  ) {
    this.realDirectory = realPath(directory);
    this.recorded = new Set(recorded);
  }

  keyOf(script: string): string {
    const key = this.byScript.get(script) ?? this.findKey(script);
    this.byScript.set(script, key);
    return key;
  }

  private findKey(script: string): string {
    const asGiven = portablePath(script, this.directory);
    if (this.recorded.has(asGiven)) return asGiven;
    this.byRealPath ??= new Map(
      [...this.recorded].map((key) => [realPath(this.scriptOf(key)), key]),
    );
    const known = this.byRealPath.get(realPath(script));
    if (known !== undefined) return known;
    const real = portablePath(inRealDirectory(script), this.realDirectory);
    // A link that leads out of the tree has the same name in every checkout; its target has not.
    return real.startsWith('../') && !asGiven.startsWith('../') ? asGiven : real;
  }

  scriptOf(key: string): string {
    const asGiven = resolve(this.directory, key);
    if (!key.startsWith('../')) return asGiven;
    const real = resolve(this.realDirectory, key);
    return existsSync(real) ? real : asGiven;
  }
}
