// The source as one bundle that runs inside this process, for the selftests and the mutation run.
const fs = require('node:fs');
const { join } = require('node:path');
const { compileFunction } = require('node:vm');
const { build } = require('esbuild');

const ENTRY = `
  export { fix, lint } from './tests/helpers/core';
  export { main } from './src/cli/main';
  export { RULE_NAMES } from './src/rules/registry';
`;

/** Resolves to a function that gives a fresh `{ lint, fix, command }`. */
async function buildProduct(plugins = []) {
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: join(__dirname, '../..') },
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['./help.js', './lsp.js', 'piscina'],
    define: { 'import.meta.url': '__filename' },
    write: false,
    plugins,
  });
  const parameters = ['module', 'require', 'process', '__filename'];
  const load = compileFunction(outputFiles[0].text, parameters, { filename: 'product.js' });
  return () => instantiate(load);
}

function instantiate(load) {
  let printed;
  const capturingFs = {
    ...fs,
    fstatSync: (descriptor) => (printed[descriptor] ? fs.statSync('.') : fs.fstatSync(descriptor)),
    writeSync: (descriptor, bytes, ...rest) => {
      if (!printed[descriptor]) return fs.writeSync(descriptor, bytes, ...rest);
      printed[descriptor].push(bytes);
      return bytes.length;
    },
  };
  const ownProcess = Object.create(process, { exitCode: { writable: true } });
  const module = {};
  load(
    module,
    (name) => (name === 'node:fs' ? capturingFs : require(name)),
    ownProcess,
    __filename,
  );
  const { main, ...exports } = module.exports;

  async function command(args, directory) {
    const before = process.cwd();
    printed = { 1: [], 2: [] };
    process.chdir(directory);
    await main(args).finally(() => process.chdir(before));
    const [stdout, stderr] = [1, 2].map((each) => Buffer.concat(printed[each]).toString());
    return { status: ownProcess.exitCode, stdout, stderr };
  }
  return { ...exports, command };
}

module.exports = { buildProduct };
