const { pathToFileURL } = require('node:url');
const { DiagnosticSeverity } = require('vscode-languageserver');
const { connect } = require('../helpers/lsp-client');
const { scratch } = require('../helpers/scratch');

const FAULT = '! frob show a\nfrob verify\n';
let folder, client;

const uriOf = (path) => pathToFileURL(folder.path(path)).href;
const places = (diagnostics) => diagnostics.map(({ range, code }) => `${range.start.line} ${code}`);

async function start(files) {
  folder = scratch({ '.git/HEAD': '', ...files });
  client = await connect(folder.start(['--lsp']));
}
afterEach(async () => expect(await client.stop()).toBe(0));

test('a plain test script gets findings, and another shell buffer none', async () => {
  await start();
  const text = `#!/bin/sh\nset -e\n${FAULT}`;
  expect(places(await client.open(uriOf('tests/a.sh'), text))).toEqual(['2 errexit']);
  expect(await client.ask('documentSymbol', uriOf('tests/a.sh'))).toEqual([]);
  expect(await client.open(uriOf('tools/a.sh'), `${text}if\n`)).toEqual([]);
});

test.each([
  ['tests/a.sh', '#!/bin/sh'],
  ['tests/a', '#!/bin/ksh'],
  ['tests/a.check', '#!/usr/bin/env bash'],
])('%s, with %s and no set -e, is served too', async (path, line) => {
  await start();
  const text = `${line}\nfrob >out\ngrep -q one out\nfrob verify\n`;
  expect(places(await client.open(uriOf(path), text))).toEqual(['2 unchecked']);
});

test("a library's unsaved text is checked as the tests call it", async () => {
  await start({
    'test/a.bats': 'load kit\n@test a { gone; }\n',
    'test/kit.bash': 'gone () { frob; }\n',
  });
  const uri = uriOf('test/kit.bash');
  const text = `gone () { inner; }\ninner () {\n${FAULT}}\n`;
  expect(places(await client.open(uri, text))).toEqual(['2 errexit']);
  const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 0 } };
  const [repair] = await client.ask('codeAction', uri, { range, context: { diagnostics: [] } });
  expect(repair.edit.changes[uri]).toMatchObject([{ newText: ' || false' }]);
  expect(await client.change(uri, { text: text.replace('inner;', 'frob;') })).toEqual([]);
});

test('a library that is not found is a hint on the line that leads to it', async () => {
  await start({ 'test/outer.bash': 'load kit\n' });
  const uri = uriOf('test/a.bats');
  expect(await client.open(uri, '\nload outer\n@test a { frob; }\n')).toMatchObject([
    {
      range: { start: { line: 1 } },
      severity: DiagnosticSeverity.Hint,
      message: expect.stringMatching(/kit not found.*libraryPath/),
    },
  ]);
  folder.write('test/kit.bash', '');
  expect(await client.save(uri)).toEqual([]);
});
