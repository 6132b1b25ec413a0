// `npm run release:test` runs these, beside the selftests and the command's tests.
const { createHash } = require('node:crypto');
const { cpSync, readdirSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { dependencies, version } = require('../../package.json');
const { CHAINLINT, EXECUTABLE, ROOT } = require('../helpers/environment');
const { BROKEN, scratch } = require('../helpers/scratch');

const readBeside = (name) => readFileSync(join(dirname(EXECUTABLE), name), 'utf8');
const outcome = ({ status, stdout, stderr }) => ({ status, stdout, stderr });
const FINDING = {
  status: 1,
  stdout: expect.stringMatching(/^a\.sh:2:2: .* \[amp\]\n$/),
  stderr: '',
};

test('the tests find it, and no Node', () => {
  expect(scratch().shell('chainlint --version; command -v node').stdout).toBe(`${version}\n`);
});

test('the checksum is its own, as sha256sum writes it', () => {
  const checksum = createHash('sha256').update(readFileSync(EXECUTABLE)).digest('hex');
  expect(readBeside('chainlint.sha256')).toBe(`${checksum}  chainlint\n`);
});

test('the licences name chainlint, each dependency and the runtime', () => {
  const licences = readBeside('LICENSES.txt');
  const names = ['chainlint', ...Object.keys(dependencies), 'Bun'];
  expect(names.filter((name) => !licences.includes(`=\n${name} `))).toEqual([]);
  expect(licences).toContain('JavaScriptCore');
});

test('it names no directory of the machine that built it', () => {
  expect(readFileSync(EXECUTABLE).includes(join(ROOT, 'node_modules'))).toBe(false);
});

describe('copied alone under another name, with no environment', () => {
  const folder = scratch();
  beforeAll(() => {
    cpSync(EXECUTABLE, folder.path('alone/linter'));
    cpSync(join(ROOT, 'examples'), folder.path('examples'), { recursive: true });
  });

  test.each([
    '--help',
    '--list-rules',
    '--explain=amp',
    '--enable=all --format=full --color=always examples',
    '--format=sarif -j2 examples',
    '--format=gitlab examples/*.sh',
    '--diff examples',
    '--compat --emit-all examples',
  ])('%s prints what the package prints', (line) => {
    const args = ['--no-cache', ...line.split(' ')];
    const expected = outcome(folder.exec(process.execPath, [CHAINLINT, ...args]));
    expect(expected.stdout).not.toBe('');
    expect(outcome(folder.exec('env', ['-i', 'alone/linter', ...args]))).toEqual(expected);
  });
});

test.each(['-j1', '-j2'])("with %s, it loads none of a project's files", (jobs) => {
  const folder = scratch({
    'a.sh': BROKEN,
    '.env': 'FORCE_COLOR=1\n',
    'bunfig.toml': 'preload = ["./worker.js"]\n',
    'package.json': '{',
    'tsconfig.json': '{',
    'worker.js': 'console.log("loaded");',
    'node_modules/piscina/index.js': 'console.log("loaded");',
  });
  expect(folder.run([jobs, '--format=gcc', 'a.sh'])).toMatchObject(FINDING);
  expect(folder.run([jobs, 'a.sh']).stdout).not.toContain('\x1b');
});

test.each([
  ['BUN_BE_BUN', '1'],
  ['BUN_OPTIONS', '--preload ./stray.js'],
  ['BUN_OPTIONS', '--cpu-prof'],
  ['NODE_OPTIONS', '--require ./stray.js'],
])('%s=%s changes nothing', (name, value) => {
  const folder = scratch({ 'a.sh': BROKEN, 'stray.js': 'console.log("loaded");' });
  const options = { env: { [name]: value } };
  expect(folder.exec(EXECUTABLE, ['--format=gcc', 'a.sh'], options)).toMatchObject(FINDING);
  expect(readdirSync(folder.directory)).toEqual(['a.sh', 'stray.js']);
});
