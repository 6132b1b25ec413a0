import { resolve } from 'node:path';
import type { OnLookup } from '../files/directories';
import { ProjectFiles } from '../files/project-files';
import { isCompat, type Layer } from '../lint/settings';
import type { Setup } from '../project/project';
import { memoize } from '../support/memoize';

/** Adds to a script's settings what follows from its place. Scripts that are alike get the same list. */
export class ScriptLayers {
  readonly files: ProjectFiles;

  constructor(onLookup?: OnLookup) {
    this.files = new ProjectFiles(onLookup);
  }

  mayBePlain(path: string, { config, layers }: Setup): boolean {
    if (isCompat(layers)) return false;
    return config.addsScript(path) || (config.listsScript?.(path) ?? this.isGuessed(path));
  }

  /** `isChosen` is for a script that the user has named by hand, which is a test wherever it lies. */
  layersFor(path: string, setup: Setup, isNamed: boolean, isChosen = false): readonly Layer[] {
    const isPlain = (isChosen && setup.config.hasPlainScripts) || this.mayBePlain(path, setup);
    const layers = isPlain ? withPlainScripts(setup.layers) : setup.layers;
    return isNamed ? asNamed(layers) : layers;
  }

  private isGuessed(path: string): boolean {
    const place = this.files.directories.places.placeOf(path);
    return place === 'tests' || (place === 'other' && this.files.starts.isRunAsTest(resolve(path)));
  }
}

const withPlainScripts = memoize((layers: readonly Layer[]) => [...layers, { mayBePlain: true }]);
const asNamed = memoize((layers: readonly Layer[]) => [...layers, { isNamed: true }]);
