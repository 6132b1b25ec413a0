// Which symlinks among the tests lead to more tests.
import { dirname, relative, sep } from 'node:path';
import type { Directories } from './directories';
import { hasShellEnding } from './language';
import { isAtOrBelow, realPath } from './real-path';
import { PRODUCT_DIRECTORY } from './test-places';

/** As `tests/frob`, which only puts `bin/frob` within reach of the tests. */
export function leadsToProduct(link: string, { places }: Directories): boolean {
  const target = realPath(link);
  const way = relative(realPath(dirname(link)), target).split(sep);
  return places.placeOf(target) !== 'tests' && way.some((name) => PRODUCT_DIRECTORY.test(name));
}

/** A link to a directory is followed within the project, and never upwards. `top` is where the search began. */
export function targetOfLink(
  link: string,
  top: string,
  directories: Directories,
): { path: string } | 'tests elsewhere' | null {
  const path = realPath(link);
  if (isAtOrBelow(realPath(dirname(link)), path) || leadsToProduct(link, directories)) return null;
  const start = realPath(top);
  const project = directories.places.searchRootOf(start);
  if (isAtOrBelow(path, project)) return { path };
  return directories.namesIn(path).some(hasShellEnding) ? 'tests elsewhere' : null;
}
