const { spawn } = require('node:child_process');
const { pathToFileURL } = require('node:url');
const { DiagnosticSeverity } = require('vscode-languageserver');
const { build } = require('esbuild');
const bundleOptions = require('../../editors/vscode/scripts/bundle-options');
const { connect } = require('../helpers/lsp-client');
const { ROOT, scratch } = require('../helpers/scratch');

test("the extension's server has all that it needs in its one file", async () => {
  const folder = scratch({
    '.git/HEAD': '',
    '.chainlint.json': '{\n  // For now.\n  "warn": ["errexit"],\n  "ignore": ["old/**"],\n}',
  });
  const outfile = folder.path('extension/server.js');
  const entryPoints = ['editors/vscode/src/server.ts'];
  await build({ ...bundleOptions, absWorkingDir: ROOT, entryPoints, outfile });
  const client = await connect(spawn(process.execPath, [outfile, '--stdio']));
  const text = '#!/bin/sh -e\n! frob a\nfrob b | grep -E "a*"\n';
  const diagnostics = await client.open(pathToFileURL(folder.path('tests/a.sh')).href, text);
  expect([await client.stop(), client.messages]).toEqual([0, []]);
  expect(diagnostics).toMatchObject([
    { code: 'errexit', severity: DiagnosticSeverity.Warning },
    { code: 'vacuous', severity: DiagnosticSeverity.Error },
  ]);
});
