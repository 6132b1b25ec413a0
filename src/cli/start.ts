// Loads the command line from the bytecode that the build kept, which spares compiling it each time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as cli from './main';

const BUNDLE = join(__dirname, 'cli.js');
export const BYTECODE = join(__dirname, 'cli.bytecode');

/** V8 ignores bytecode from another version of itself, and compiles the source as usual. */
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
