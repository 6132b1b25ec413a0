// Serves warm-client.js. Each run gets a fresh instance of dist/cli.js, which is compiled once.
const { closeSync, openSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');
const { compileFunction } = require('node:vm');

const filename = join(__dirname, '../../dist/cli.js');
const parameters = ['module', 'require', '__filename', '__dirname'];
const load = compileFunction(readFileSync(filename, 'utf8'), parameters, { filename });
const path = (name) => join(process.argv[2], name);

function answer(result) {
  writeFileSync(path('draft'), JSON.stringify(result));
  renameSync(path('draft'), path('result'));
}

process.on('message', async ({ args, cwd, env }) => {
  // A file that is opened gets the lowest free descriptor.
  ['stdin', 'stdout', 'stderr'].forEach((name, descriptor) => {
    closeSync(descriptor);
    openSync(path(name), descriptor === 0 ? 'r' : 'w');
  });
  process.chdir(cwd);
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  const module = {};
  load(module, createRequire(filename), filename, dirname(filename));
  await module.exports.main(args);
  answer({ status: process.exitCode });
});

process.on('exit', (status) => process.connected && answer({ status, hasExited: true }));
