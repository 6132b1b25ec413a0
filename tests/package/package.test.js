const { cpSync, readdirSync, rmSync, symlinkSync, truncateSync } = require('node:fs');
const { join, relative } = require('node:path');
const { name, version } = require('../../package.json');
const { readPage, recipe } = require('../helpers/docs');
const { BROKEN, CLEAN, ROOT, scratch } = require('../helpers/scratch');

const TARBALL = `${name}-${version}.tgz`;
const folder = scratch({ 'a.sh': BROKEN, 'b.sh': CLEAN });
let packing;

// Packing builds anew, so it works on a copy while other tests run the build in the checkout.
beforeAll(() => {
  cpSync(ROOT, folder.path('clone'), {
    recursive: true,
    filter: (path) =>
      !/^(?:release|selftests)$|(?:^|\/)(?:\.git|node_modules|dist)$/.test(relative(ROOT, path)),
  });
  symlinkSync(join(ROOT, 'node_modules'), folder.path('clone/node_modules'));
  symlinkSync(join(ROOT, 'node_modules'), folder.path('node_modules'));
  // What `npm test` exports would hide a setting that .npmrc has lost.
  const inherited = Object.keys(process.env).filter((key) => /^npm_config_/i.test(key));
  packing = folder.exec('npm', ['pack'], {
    cwd: folder.path('clone'),
    env: Object.fromEntries(inherited.map((key) => [key, undefined])),
  });
  folder.exec('tar', ['-xzf', `clone/${TARBALL}`]);
});

test('npm pack prints only the name of the tarball, as pre-commit needs', () => {
  expect(packing).toMatchObject({ status: 0, stdout: `${TARBALL}\n` });
});

test('the packed command lints on worker threads', () => {
  const args = ['package/bin/chainlint.js', '-j2', '--format=gcc', 'a.sh', 'b.sh'];
  expect(folder.exec(process.execPath, args)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^a\.sh:2:2: error: .* \[amp\]\n$/),
  });
});

test('the build holds only source text, which cannot crash Node when it is damaged', () => {
  const built = readdirSync(folder.path('package/dist'));
  expect(built.filter((file) => !file.endsWith('.js'))).toEqual(['types']);
});

test.each([
  ['missing', (dist) => rmSync(dist, { recursive: true })],
  ['cut short', (dist) => truncateSync(join(dist, 'cli.js'), 1000)],
  ['empty', (dist) => truncateSync(join(dist, 'cli.js'), 0)],
])('where the build is %s, the command says in one line what to do', (state, damage) => {
  cpSync(folder.path('package'), folder.path(state), { recursive: true });
  damage(folder.path(`${state}/dist`));
  expect(folder.exec(process.execPath, [`${state}/bin/chainlint.js`, 'a.sh'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^chainlint: .*npm pack.*\n$/),
  });
});

test('the packed library runs the example in the manual', () => {
  folder.write('package/example.js', recipe('docs/usage.md', 'As a library'));
  expect(folder.exec(process.execPath, ['package/example.js']).stdout).toBe('1:31 amp\n');
});

// Each .out is what the program printed with that release: never bring them up to date.
describe('a program written for', () => {
  const printedThen = (release) => readPage(`tests/package/written-for/${release}.out`);
  const inPackage = (...args) =>
    folder.exec(process.execPath, args, { cwd: folder.path('package') });
  beforeAll(() =>
    cpSync(join(__dirname, 'written-for'), folder.path('package'), { recursive: true }),
  );

  test.each([
    ['0.1', '0.1.js'],
    ['0.2', '0.2.mjs'],
  ])('%s prints what it did', (release, program) => {
    expect(inPackage(program)).toMatchObject({ status: 0, stdout: printedThen(release) });
  });

  test('0.3 compiles against the types, and prints what it did', () => {
    const options = ['--strict', '--module', 'node16', '--skipDefaultLibCheck', '--rootDir', '.'];
    const compiling = inPackage(require.resolve('typescript/bin/tsc'), ...options, '0.3.ts');
    expect(compiling).toMatchObject({ status: 0, stdout: '' });
    expect(inPackage('0.3.js')).toMatchObject({ status: 0, stdout: printedThen('0.3') });
  });
});

test('each documented install from Git has the option that npm 12 needs', () => {
  const installs = ['docs/usage.md', 'docs/gates.md'].flatMap((page) =>
    readPage(page).match(/npm install .*git\+.*/g),
  );
  expect(installs.filter((line) => !line.includes('--allow-git=root'))).toEqual([]);
});
