import { cureFor } from '../project/library-cure';
import type { MissingLibrary } from '../report/model';
import type { Outcome } from '../run/job';
import { count } from '../support/counting';

/** One entry a library, at the first command that loads it. */
export function gatherMissingLibraries(outcomes: readonly Outcome[]): MissingLibrary[] {
  const byName = new Map<string, MissingLibrary>();
  for (const library of outcomes.flatMap(({ missingLibraries }) => missingLibraries ?? [])) {
    const known = byName.get(library.name);
    byName.set(library.name, known ? { ...known, scripts: known.scripts + 1 } : library);
  }
  return [...byName.values()];
}

export function describeMissingLibrary(library: MissingLibrary): string {
  const { name, path, line, scripts, isComputed } = library;
  return `${path}:${line}: library ${name} not found, which weakens the checks of ${count(scripts, 'script')}; ${cureFor(isComputed)}`;
}
