// usage: bun compile.mjs OUTPUT
// Compiles dist/, the very code that the package runs, to machine code.
/* global Bun */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Where the executable finds its entry points, laid out as in entries/. */
const INSIDE = '/$bunfs/root';
const ENTRIES = join(import.meta.dirname, 'entries');

/** piscina starts the worker.js beside itself, and that loads ours. */
const movePiscina = {
  name: 'piscina',
  setup(build) {
    build.onLoad({ filter: /\/piscina\/dist\/index\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('__dirname', `'${INSIDE}/piscina'`),
    }));
  },
};

await Bun.build({
  entrypoints: ['chainlint.js', 'worker.js', 'piscina/worker.js'].map((name) =>
    join(ENTRIES, name),
  ),
  root: ENTRIES,
  target: 'bun',
  minify: true,
  // piscina wants this addon only to lower a thread's priority.
  external: ['@napi-rs/nice'],
  define: {
    __dirname: `'${INSIDE}'`,
    __filename: `'${INSIDE}/chainlint'`,
    // The cache tells builds apart by this, as the executable has no source to read.
    BUILD_DIGEST: `'${Bun.SHA256.hash(readFileSync(join(ENTRIES, '../../../dist/cli.js')), 'hex')}'`,
    'import.meta.url': `'file://${INSIDE}/chainlint'`,
  },
  plugins: [movePiscina],
  compile: {
    outfile: process.argv[2],
    aot: true,
    autoloadBunfig: false,
    autoloadDotenv: false,
    autoloadPackageJson: false,
    autoloadTsconfig: false,
  },
});
