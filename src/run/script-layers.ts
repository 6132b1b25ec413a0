import { TestPlaces } from '../files/test-places';
import type { Layer } from '../lint/settings';
import type { Setup } from '../project/project';
import { memoize } from '../support/memoize';

/** Adds to a script's settings what follows from its place. Scripts that are alike get the same list. */
export class ScriptLayers {
  private readonly testPlaces = new TestPlaces();

  mayBePlain(path: string, { config, layers }: Setup): boolean {
    const isCompat = layers.findLast(({ compat }) => compat !== undefined)?.compat;
    return !isCompat && (config.listsScript?.(path) ?? this.testPlaces.includes(path));
  }

  layersFor(path: string, setup: Setup, isNamed: boolean): readonly Layer[] {
    const layers = this.mayBePlain(path, setup) ? withPlainScripts(setup.layers) : setup.layers;
    return isNamed ? asNamed(layers) : layers;
  }
}

const withPlainScripts = memoize((layers: readonly Layer[]) => [...layers, { mayBePlain: true }]);
const asNamed = memoize((layers: readonly Layer[]) => [...layers, { isNamed: true }]);
