// Loads the command line from the bytecode that the build kept, which spares compiling it each time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as cli from './main';

const BUNDLE = join(__dirname, 'cli.js');
/** V8 does not notice bytecode from another platform, and may crash on it. */
export const BYTECODE = join(
  __dirname,
  `cli-${process.version}-${process.platform}-${process.arch}.bytecode`,
);

/** Without bytecode that fits, V8 compiles the source as usual. */
export function load(): typeof cli & { readonly script: Script } {
  const source = `(function (module, require, __filename, __dirname) {${readFileSync(BUNDLE, 'utf8')}\n})`;
  const script = new Script(source, { filename: BUNDLE, cachedData: readBytecode() });
  const bundle = { exports: {} as typeof cli };
  (script.runInThisContext() as (...args: unknown[]) => void)(bundle, require, BUNDLE, __dirname);
  return { main: bundle.exports.main, script };
}

function readBytecode(): Buffer | undefined {
  try {
    return readFileSync(BYTECODE);
  } catch {
    return undefined;
  }
}
