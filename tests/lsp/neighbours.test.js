// A running server must come to say what a new one would, whatever happens on the disk.
const { rmSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { DiagnosticSeverity } = require('vscode-languageserver');
const { Workspace } = require('../../src/lsp/workspace');
const { connect } = require('../helpers/lsp-client');
const { scratch } = require('../helpers/scratch');

const SH = '#!/bin/sh\n';
const FAULT = 'frob a && frob b\nfrob verify\n! frob show a\nfrob verify\n';
const STRICT = `${SH}set -e\n${FAULT}`;
const runnerOf = (name) => `${SH}set -e\n. ./${name}\n`;

const newWorkspace = () => new Workspace({ options: {} }, () => undefined);
const findings = (workspace, folder, name, language = 'sh') =>
  workspace
    .check(folder.read(name), folder.path(name), language)
    ?.diagnostics.map(({ rule, start }) => `${rule} ${start}`);

test.each([
  [
    'a library',
    'tests/a.sh',
    `${SH}. "$X/kit.sh"\n${FAULT}`,
    {},
    { 'tests/lib/kit.sh': 'set -e\n' },
  ],
  ['a runner', 'tests/a.sh', FAULT, {}, { 'tests/run.sh': runnerOf('a.sh') }],
  [
    'a change to a runner',
    'tests/a.sh',
    FAULT,
    { 'tests/run.sh': runnerOf('b.sh') },
    { 'tests/run.sh': runnerOf('a.sh') },
  ],
  [
    'a caller',
    'kit/a.bash',
    `gone () {\n${FAULT}}\n`,
    {},
    { 'kit/x.bats': 'load a\n@test a { gone; }\n' },
  ],
  [
    'a variable in a Makefile',
    'tests/a.sh',
    `${SH}set -e\nfrob "$colour"\n`,
    { 'tests/Makefile': 'all:\n' },
    { 'tests/Makefile': 'all:\n\tcolour=1 ./a.sh\n' },
  ],
  ["a Makefile's test target", 'tools/a.sh', STRICT, {}, { Makefile: 'test:\n\ttools/a.sh\n' }],
  ['settings', 'tests/a.sh', STRICT, {}, { '.chainlint.json': '{"disable": ["errexit"]}' }],
  [
    'extended settings',
    'tests/a.sh',
    STRICT,
    { '.chainlint.json': '{"extends": "etc/base.json"}' },
    { 'etc/base.json': '{"disable": ["errexit"]}' },
  ],
])('%s is noticed as it comes, and as it goes', (_, name, text, before, after) => {
  const folder = scratch({ '.git/HEAD': '', [name]: text, ...before });
  const running = newWorkspace();
  const first = findings(running, folder, name);
  expect(running.refresh()).toBeNull();

  for (const [path, content] of Object.entries(after)) folder.write(path, content);
  const second = findings(newWorkspace(), folder, name);
  expect(second).not.toEqual(first);
  expect([running.refresh(), findings(running, folder, name)]).toEqual([
    expect.any(String),
    second,
  ]);

  for (const path of Object.keys(after)) {
    if (path in before) folder.write(path, before[path]);
    else rmSync(folder.path(path));
  }
  expect([running.refresh(), findings(running, folder, name)]).toEqual([expect.any(String), first]);
});

test("an editor's swap file and a test's scratch directory are no reason to check again", () => {
  const folder = scratch({ '.git/HEAD': '', 'tests/a.sh': FAULT });
  const running = newWorkspace();
  findings(running, folder, 'tests/a.sh');
  for (const name of ['.a.sh.swp', 'a.sh~', 'trash directory.a/out']) {
    folder.write(`tests/${name}`, '');
  }
  expect(running.refresh()).toBeNull();
});

test('of plain text, only what a runner sources is served', () => {
  const folder = scratch({
    '.git/HEAD': '',
    'tests/run.sh': runnerOf('first'),
    'tests/first': FAULT,
    'tests/NOTES': "Don't run these as root.\n",
  });
  const served = (name) => findings(newWorkspace(), folder, `tests/${name}`, 'plaintext');
  expect(served('first')).toContainEqual(expect.stringMatching(/^errexit/));
  expect(served('NOTES')).toBeUndefined();
});

test('a client that watches files gets a finding again, as the warning that it has become', async () => {
  const folder = scratch({ '.git/HEAD': '' });
  const uri = pathToFileURL(folder.path('tests/a.sh')).href;
  const client = await connect(folder.start(['--lsp']));
  const severities = (diagnostics) => diagnostics.map(({ severity }) => severity);
  const text = `${SH}set -e\n! frob show a\nfrob verify\n`;
  expect(severities(await client.open(uri, text))).toEqual([DiagnosticSeverity.Error]);
  const next = client.nextDiagnostics(uri);
  folder.write('.chainlint.json', '{"overrides": [{"files": ["tests/**"], "warn": ["errexit"]}]}');
  await client.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [] });
  expect(severities(await next)).toEqual([DiagnosticSeverity.Warning]);
  expect(await client.stop()).toBe(0);
});

test('a change that makes no difference to a document is not published', async () => {
  const folder = scratch({ '.git/HEAD': '', 'tests/a.sh': STRICT });
  const [first, second] = ['a', 'b'].map(
    (name) => pathToFileURL(folder.path(`tests/${name}.sh`)).href,
  );
  const client = await connect(folder.start(['--lsp']));
  await client.open(first, STRICT);
  folder.write('tests/new.sh', STRICT);
  await client.open(second, STRICT);
  expect(await client.stop()).toBe(0);
  expect(client.published.map(({ uri }) => uri)).toEqual([first, second]);
});
