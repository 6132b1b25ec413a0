import { BuildFiles } from './build-files';
import { Directories, type OnLookup } from './directories';
import { Loaders } from './loaders';
import { Starts } from './starts';

/** What has been learnt of the files around the scripts. It holds few texts and no trees, so it stays small. */
export class ProjectFiles {
  readonly directories: Directories;
  readonly loaders: Loaders;
  readonly starts: Starts;
  readonly buildFiles: BuildFiles;

  constructor(onLookup?: OnLookup) {
    this.directories = new Directories(onLookup);
    this.loaders = new Loaders(this.directories);
    this.starts = new Starts(this.directories, this.loaders);
    this.buildFiles = new BuildFiles(this.directories);
  }
}
