import type { Reference, Start } from '../model/script-file';

export interface LibraryText {
  readonly path: string;
  readonly text: string;
}

/**
 * Every question that checking a script asks about other files, or about the environment.
 * A cached result holds as long as the answers do, so a check must learn nothing in another way.
 * A file that has not changed should come back as the same object.
 */
export interface Neighbours {
  /** What a script, or a library of it, sources. */
  resolve(reference: Reference, fromPath: string, scriptPath: string): readonly LibraryText[];
  /** Whether a makefile among the tests has a rule for that. */
  isBuilt(reference: Reference, scriptPath: string): boolean;
  /** Whether a build file among the tests may put that into their environment. */
  isSetByBuild(variable: string, scriptPath: string): boolean;
  /** A suite may also source the product that it tests, whose functions are no test helpers. */
  belongsToSuite(libraryPath: string, scriptPath: string): boolean;
  /** Those beside it that name it, and those just above it that source from its directory. */
  scriptsThatSource(path: string): readonly LibraryText[];
  hasIncluder(path: string): boolean;
  /** Those in or above its directory that may source it, also by a computed name; none for sharness. */
  runnersOf(path: string): readonly LibraryText[];
  /** The file as it is saved, and then those in its suite that may load it, directly or not. */
  withCallers(path: string, withSharness: boolean): readonly LibraryText[];
  /** How runners, build files and CI files start it. */
  startsOf(path: string): readonly Start[];
  hasExpectedOutput(path: string): boolean;
  /** In its directory, or up to two above. */
  isAmongSharnessTests(path: string): boolean;
  isLoadedByBats(path: string): boolean;
  isSourcedNearby(path: string): boolean;
  hasTestsBeside(path: string, testFunctions: readonly string[]): boolean;
}

export const NO_NEIGHBOURS: Neighbours = {
  resolve: () => [],
  isBuilt: () => false,
  isSetByBuild: () => false,
  belongsToSuite: () => false,
  scriptsThatSource: () => [],
  hasIncluder: () => false,
  runnersOf: () => [],
  withCallers: () => [],
  startsOf: () => [],
  hasExpectedOutput: () => false,
  isAmongSharnessTests: () => false,
  isLoadedByBats: () => false,
  isSourcedNearby: () => false,
  hasTestsBeside: () => false,
};
