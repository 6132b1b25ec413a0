import { portablePath } from '../support/portable-path';
import type { RunReport } from './model';

/** CI services look a path up from the repository's root, wherever the tool ran. */
export function repositoryPath(path: string, { repository }: RunReport): string {
  return portablePath(repository?.realPaths.get(path) ?? path, repository?.root);
}
