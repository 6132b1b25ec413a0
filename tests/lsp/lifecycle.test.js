const { setTimeout: sleep } = require('node:timers/promises');
const { pathToFileURL } = require('node:url');
const { attach } = require('../helpers/lsp-client');
const { BROKEN, scratch } = require('../helpers/scratch');

const NOT_INITIALIZED = { code: -32002 };
const INVALID_REQUEST = { code: -32600 };

let folder, server, client, uri;

beforeEach(() => {
  folder = scratch();
  uri = pathToFileURL(folder.path('a.sh')).href;
  server = folder.start(['--lsp']);
  client = attach(server);
});
afterEach(() => server.kill());

const request = (method) => client.connection.sendRequest(method, { textDocument: { uri } });
const METHODS = ['textDocument/documentSymbol', 'no/such/method', 'shutdown'];

test('before initialize, requests are refused and notifications dropped', async () => {
  void client.open(uri, BROKEN);
  for (const method of METHODS) {
    await expect(request(method)).rejects.toMatchObject(NOT_INITIALIZED);
  }
  await client.initialize();
  expect(await client.ask('documentSymbol', uri)).toBeNull();
  expect(client.published).toEqual([]);
  expect(await client.stop()).toBe(0);
});

test('exit needs no initialize', async () => expect(await client.exit()).toBe(1));

test('a second initialize is refused, and the first holds', async () => {
  await client.initialize();
  await expect(client.initialize({})).rejects.toMatchObject(INVALID_REQUEST);
  await client.open(uri, BROKEN);
  expect(await client.ask('documentSymbol', uri)).toMatchObject([{ selectionRange: {} }]);
});

test('after shutdown, requests are refused and nothing is published', async () => {
  await client.initialize();
  await client.open(uri, BROKEN);
  await client.connection.sendRequest('shutdown');
  void client.change(uri, { text: BROKEN + BROKEN });
  void client.open(`${uri}.sh`, BROKEN);
  void client.close(`${uri}.sh`);
  folder.write('.chainlint.json', '{"enabel": []}');
  // Long enough for the server to look at its files again.
  await sleep(1500);
  for (const method of [...METHODS, 'initialize']) {
    await expect(request(method)).rejects.toMatchObject(INVALID_REQUEST);
  }
  expect([client.published.length, client.messages]).toEqual([1, []]);
  expect(await client.exit()).toBe(0);
});
