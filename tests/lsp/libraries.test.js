const { rmSync, symlinkSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { connect } = require('../helpers/lsp-client');
const { scratch } = require('../helpers/scratch');

const RIGHT = 'test_expect_success () { :; }\ntest_frobs () { :; }\n';
const WRONG = 'test_expect_success () { :; }\ntest_frob () { :; }\n';

let folder, client, uri;

const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const save = () => client.save(uri).then(codes);

/** Opens a script that calls `test_frobs`, and resolves to the codes of its findings. */
async function open(sourced, files) {
  folder = scratch({ '.chainlint.json': '{"enable": ["unknown"]}', ...files });
  uri = pathToFileURL(folder.path('t/a.sh')).href;
  client = await connect(folder.start(['--lsp']));
  const text = `#!/bin/sh\n${sourced}\ntest_expect_success t 'test_frobs'\n`;
  return codes(await client.open(uri, text));
}
afterEach(async () => expect(await client.stop()).toBe(0));

test('a library is noticed when it is created, in a new directory too, and removed', async () => {
  expect(await open('. ./lib/test-lib.sh')).toEqual([]);
  folder.write('t/lib/test-lib.sh', WRONG);
  expect(await save()).toEqual(['unknown']);
  rmSync(folder.path('t/lib/test-lib.sh'));
  expect(await save()).toEqual([]);
});

test('a new library is noticed with no word from the client', async () => {
  await open('. ./test-lib.sh');
  folder.write('new', WRONG);
  folder.shell('mkdir t && mv new t/test-lib.sh');
  expect(codes(await client.nextDiagnostics(uri))).toEqual(['unknown']);
}, 20_000);

test('a new match of a sourced glob is noticed', async () => {
  expect(await open('for f in ./lib/*.sh; do . "$f"; done', { 't/lib/a.sh': WRONG })).toEqual([
    'unknown',
  ]);
  folder.write('t/lib/b.sh', RIGHT);
  expect(await save()).toEqual([]);
});

test('a new library that shadows another is noticed', async () => {
  expect(await open('. "$TEST_DIRECTORY"/test-lib.sh', { 'test-lib.sh': WRONG })).toEqual([
    'unknown',
  ]);
  folder.write('t/test-lib.sh', RIGHT);
  expect(await save()).toEqual([]);
});

test('a symlink that comes to lead to another library is noticed', async () => {
  await open('. ./test-lib.sh', { 't/wrong.sh': WRONG, 't/right.sh': RIGHT });
  symlinkSync('wrong.sh', folder.path('t/test-lib.sh'));
  expect(await save()).toEqual(['unknown']);
  folder.shell('ln -sf right.sh t/test-lib.sh');
  expect(await save()).toEqual([]);
});
