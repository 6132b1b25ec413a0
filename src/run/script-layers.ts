import { TestPlaces } from '../files/test-places';
import type { Layer } from '../lint/settings';
import type { Setup } from '../project/project';
import { memoize } from '../support/memoize';

/** Adds to a script's settings what follows from its place. Scripts that are alike get the same list. */
export class ScriptLayers {
  private readonly testPlaces = new TestPlaces();

  layersFor(path: string, { config, layers }: Setup): readonly Layer[] {
    const mayBePlain = config.listsScript?.(path) ?? this.testPlaces.includes(path);
    return mayBePlain ? withPlainScripts(layers) : layers;
  }
}

const withPlainScripts = memoize((layers: readonly Layer[]): readonly Layer[] => [
  ...layers,
  { mayBePlain: true },
]);
