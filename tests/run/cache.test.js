const { once } = require('node:events');
const {
  chmodSync,
  chownSync,
  cpSync,
  existsSync,
  readdirSync,
  statSync,
  symlinkSync,
  utimesSync,
} = require('node:fs');
const { join } = require('node:path');
const { Store } = require('../../src/run/cache/store');
const { broken, repository } = require('../helpers/repository');
const {
  BROKEN,
  CLEAN,
  REPAIRED,
  ROOT,
  scratch,
  STRANGER,
  testAsRoot,
} = require('../helpers/scratch');

const CACHE = ['--cache', '--cache-dir=cache'];
const SUITE = { 't/a.sh': BROKEN, 't/b.sh': CLEAN };
const READS_PORT = `#!/bin/sh\n. ./lib.sh\ntest_expect_success 'port' '\n\tfrob "$port"\n'\n`;

const outputOf = ({ status, stdout, stderr }) => ({ status, stdout, stderr });
const hitsIn = ({ stderr }) => Number(/^cache: (\d+) hits/m.exec(stderr)?.[1]);
const hitsOf = (folder, args = ['t'], options = {}) =>
  hitsIn(folder.run([...CACHE, '--stats', ...args], options));
const filesOf = (folder) => readdirSync(folder.path('cache')).map((name) => `cache/${name}`);

function warmed(files = SUITE, args = ['t']) {
  const folder = scratch(files);
  expect(hitsOf(folder, args)).toBe(0);
  return folder;
}

describe('where it is', () => {
  const inHome = (folder, args, env = {}) =>
    folder.run(args, { env: { HOME: folder.path('home'), XDG_CACHE_HOME: '', ...env } });

  test('a small run writes nothing, also with a --cache-dir', () => {
    const folder = scratch(SUITE);
    inHome(folder, ['--cache-dir=cache', 't']);
    expect(readdirSync(folder.directory)).toEqual(['t']);
  });

  test("it is in the user's cache directory, for the user alone", () => {
    const folder = scratch(SUITE);
    inHome(folder, ['--cache', 't']);
    inHome(folder, ['--cache', 't'], { XDG_CACHE_HOME: folder.path('xdg') });
    for (const place of ['home/.cache/chainlint', 'xdg/chainlint'].map(folder.path)) {
      const modes = readdirSync(place).map((name) => statSync(join(place, name)).mode & 0o777);
      expect(modes).toEqual([0o600]);
    }
  });

  test('a large run keeps its results unasked, unless an option or a setting says no', () => {
    const folder = scratch({ 't/a.sh': CLEAN.repeat(2000), 't/b.sh': BROKEN.repeat(2000) });
    const hits = (...args) => hitsIn(inHome(folder, ['--stats', ...args, 't']));
    expect([hits('--no-cache'), existsSync(folder.path('home'))]).toEqual([NaN, false]);
    expect([hits(), hits()]).toEqual([0, 2]);
    folder.write('.chainlint.json', '{"cache": false}');
    expect(hits()).toBe(NaN);
  });

  test('a relative XDG_CACHE_HOME is ignored', () => {
    const folder = scratch(SUITE);
    expect(inHome(folder, ['--cache', 't'], { XDG_CACHE_HOME: 'here' }).status).toBe(1);
    expect(existsSync(folder.path('here'))).toBe(false);
    expect(readdirSync(folder.path('home/.cache/chainlint'))).toHaveLength(1);
  });

  test('a relative HOME gives no cache', () => {
    const folder = scratch(SUITE);
    expect(inHome(folder, ['--cache', 't'], { HOME: 'here' }).status).toBe(1);
    expect(readdirSync(folder.directory)).toEqual(['t']);
  });

  testAsRoot("root, as under sudo, makes nothing in another user's home", () => {
    const folder = scratch({ ...SUITE, 'home/.profile': '' });
    chownSync(folder.path('home'), STRANGER.uid, STRANGER.gid);
    expect(inHome(folder, ['--cache', 't']).status).toBe(1);
    expect(readdirSync(folder.path('home'))).toEqual(['.profile']);
  });

  test('a setting turns it on, and --no-cache off again', () => {
    const folder = scratch({ ...SUITE, '.chainlint.json': '{"cache": true}' });
    const hits = (...args) => hitsIn(folder.run(['--cache-dir=cache', '--stats', ...args, 't']));
    expect([hits(), hits(), hits('--no-cache')]).toEqual([0, 2, NaN]);
  });

  test.each(['{"cache": "there"}', '{"cacheDir": "there"}'])('%s is refused', (settings) => {
    const { status, stderr } = scratch({ ...SUITE, '.chainlint.json': settings }).run(['t']);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/\.chainlint\.json: .*cache/)]);
  });
});

describe('what it goes by', () => {
  test.each(['full', 'annotated', 'git', 'gcc', 'json', 'github', 'gitlab', 'sarif'])(
    'a cached report in the format %s is the cold one',
    (format) => {
      const args = [`--format=${format}`, '--enable=all', 'examples'];
      const folder = scratch();
      cpSync(join(ROOT, 'examples'), folder.path('examples'), { recursive: true });
      folder.run([...CACHE, '--enable=all', 'examples']);
      expect(outputOf(folder.run([...CACHE, ...args]))).toEqual(outputOf(folder.run(args)));
      expect(hitsOf(folder, args)).toBeGreaterThan(3);
    },
  );

  test('content counts, and times do not', () => {
    const folder = warmed({ 't/a.sh': CLEAN, 't/b.sh': CLEAN });
    const { mtime } = statSync(folder.path('t/a.sh'));
    folder.write('t/a.sh', CLEAN.replace('&&', '  '));
    utimesSync(folder.path('t/a.sh'), mtime, mtime);
    utimesSync(folder.path('t/b.sh'), 1, 1);
    const result = folder.run([...CACHE, '--stats', 't']);
    expect([result.status, hitsIn(result)]).toEqual([1, 1]);
  });

  test('a library counts for the scripts that load it, also through another, and for no others', () => {
    const scripts = ['t/a.sh', 't/b.sh', 't/other.sh'];
    const folder = warmed(
      {
        't/a.sh': READS_PORT,
        't/b.sh': READS_PORT,
        't/other.sh': CLEAN,
        't/lib.sh': '. ./inner.sh\n',
        't/inner.sh': 'port=1\n',
      },
      scripts,
    );
    folder.write('t/inner.sh', 'host=1\n');
    expect(folder.places([...CACHE, 't/b.sh'])).toEqual(['t/b.sh:4 unset']);
    expect(hitsOf(folder, scripts)).toBe(2);
  });

  test('a library that was not found counts once it is there', () => {
    const folder = warmed({ 't/a.sh': READS_PORT });
    expect(folder.run([...CACHE, 't']).stderr).toContain('library ./lib.sh not found');
    folder.write('t/lib.sh', 'host=1\n');
    expect(folder.places([...CACHE, 't'])).toEqual(['t/a.sh:4 unset']);
  });

  test('BATS_LIB_PATH counts', () => {
    const folder = scratch({
      't/a.bats': 'bats_load_library frob\n@test a {\n  frob "$port"\n}\n',
      'one/frob/load.bash': 'port=1\n',
      'two/frob/load.bash': 'host=1\n',
    });
    const places = (directory) =>
      folder.places([...CACHE, 't'], { env: { BATS_LIB_PATH: folder.path(directory) } });
    expect([places('one'), places('two')]).toEqual([[], ['t/a.bats:3 unset']]);
  });

  test('each set of options keeps its own results', () => {
    const folder = warmed();
    const hits = (...options) => hitsOf(folder, [...options, 't']);
    expect([hits('--disable=amp'), hits(), hits('--disable=amp')]).toEqual([0, 2, 2]);
  });

  test('so do extended settings', () => {
    const folder = warmed({ ...SUITE, '.chainlint.json': '{"extends": "a.json"}', 'a.json': '{}' });
    folder.write('a.json', '{"disable": ["amp"]}');
    expect(folder.places([...CACHE, 't'])).toEqual([]);
  });

  test('so does an ignore file', () => {
    const folder = warmed({ ...SUITE, '.git/HEAD': '' }, []);
    folder.write('t/.gitignore', 'a.sh\n');
    expect(folder.places(CACHE)).toEqual([]);
  });

  test('its size is linear in the number of folders', () => {
    const [small, large] = [50, 200].map((amount) => {
      const folder = scratch({
        't/lib.sh': 'set -e\n. "$TOP/base.sh"\n',
        't/base.sh': 'helper () { frob "$1"; }\n',
      });
      for (let index = 0; index < amount; index++) {
        folder.write(`t/${index}/run.sh`, '#!/bin/sh\n. ../lib.sh\nhelper a\n');
      }
      folder.run([...CACHE, 't']);
      expect(hitsOf(folder)).toBe(amount + 2);
      return filesOf(folder).reduce((total, name) => total + statSync(folder.path(name)).size, 0);
    });
    expect(large).toBeLessThan(small * 4.5);
  });

  test('another build of chainlint shares nothing', () => {
    const folder = warmed();
    for (const part of ['bin', 'dist']) {
      cpSync(join(ROOT, part), folder.path(`copy/${part}`), { recursive: true });
    }
    symlinkSync(join(ROOT, 'node_modules'), folder.path('copy/node_modules'));
    const hits = () =>
      hitsIn(folder.exec(process.execPath, ['copy/bin/chainlint.js', ...CACHE, '--stats', 't']));
    hits();
    expect(hits()).toBe(2);
    folder.write('copy/dist/cli.js', `${folder.read('copy/dist/cli.js')}\n`);
    expect(hits()).toBe(0);
  });

  test('what threads have found is kept too', () => {
    const folder = warmed(SUITE, ['-j2', 't']);
    expect(hitsOf(folder)).toBe(2);
  });

  test('an error, standard input and --emit-all are not kept', () => {
    const folder = scratch({ 'bad.sh': '\0\0\0\0', 'a.sh': CLEAN });
    expect(folder.run([...CACHE, 'bad.sh']).status).toBe(2);
    expect(folder.run([...CACHE, '-'], { input: BROKEN }).status).toBe(1);
    expect(folder.run([...CACHE, '--emit-all', 'a.sh']).stdout).toContain('a &&');
    expect(existsSync(folder.path('cache'))).toBe(false);
  });

  test('it keeps no script, and no body', () => {
    const folder = warmed({ 't/a.sh': BROKEN.replace('\tb', '\tb private-word') });
    expect(folder.read(filesOf(folder)[0], 'latin1')).not.toContain('private-word');
  });
});

describe('what comes after it', () => {
  test('a baseline', () => {
    const folder = warmed();
    expect(folder.run([...CACHE, '--write-baseline=base.json', 't']).status).toBe(0);
    expect(folder.run([...CACHE, '--baseline=base.json', 't']).status).toBe(0);
    expect(folder.places([...CACHE, 't'])).toEqual(['t/a.sh:2 amp']);
  });

  test('--since', () => {
    const repo = repository({ 't/a.sh': broken('old'), '.gitignore': 'cache\n' });
    repo.write('t/a.sh', broken('old') + broken('new'));
    const [all, since] = [['t'], ['--since=HEAD', 't']].map((args) => [...CACHE, ...args]);
    expect([since, all, since].map((args) => repo.places(args).length)).toEqual([1, 2, 1]);
  });

  test('--diff and --fix', () => {
    const folder = warmed();
    expect(folder.run([...CACHE, '--diff', 't']).stdout).toContain('+\ta &&');
    expect(folder.places([...CACHE, 't'])).toEqual(['t/a.sh:2 amp']);
    expect(folder.run([...CACHE, '--fix', 't']).status).toBe(0);
    expect(folder.read('t/a.sh')).toBe(REPAIRED);
    folder.write('t/a.sh', BROKEN);
    expect(folder.places([...CACHE, 't'])).toEqual(['t/a.sh:2 amp']);
  });
});

describe('when it is not sound', () => {
  const expectMiss = (folder) => {
    expect(hitsOf(folder)).toBe(0);
    expect(outputOf(folder.run([...CACHE, 't']))).toEqual(outputOf(folder.run(['t'])));
  };

  test.each([
    ['empty', () => ''],
    ['cut short', (text) => text.slice(0, -9)],
    ['changed in one word', (text) => text.replace('amp', 'run')],
    ['something else', () => '{"files": []}\n'],
  ])('a file that is %s is a miss, and is replaced', (_, damage) => {
    const folder = warmed();
    const [name] = filesOf(folder);
    folder.write(name, Buffer.from(damage(folder.read(name, 'latin1')), 'latin1'));
    expectMiss(folder);
    expect(hitsOf(folder)).toBe(2);
  });

  test('so is the file for other settings', () => {
    const folder = warmed();
    const [name] = filesOf(folder);
    folder.run([...CACHE, '--disable=amp', 't']);
    cpSync(folder.path(filesOf(folder).find((each) => each !== name)), folder.path(name));
    expectMiss(folder);
  });

  test.each(['mkdir', 'mkfifo'])('so is what %s has put in its place', (command) => {
    const folder = warmed();
    folder.shell(`name=$(echo cache/*) && rm $name && ${command} $name`);
    expectMiss(folder);
    expect(filesOf(folder)).toHaveLength(1);
  });

  testAsRoot("so is another user's file", () => {
    const folder = warmed();
    chownSync(folder.path(filesOf(folder)[0]), STRANGER.uid, STRANGER.gid);
    expectMiss(folder);
  });

  test('a directory that cannot be made, or written, changes nothing', () => {
    const folder = scratch({ ...SUITE, cache: 'a file', 'locked/file': '' });
    expectMiss(folder);
    chmodSync(folder.path('locked'), 0o555);
    const result = folder.runUnprivileged(['--cache', '--cache-dir=locked', 't']);
    chmodSync(folder.path('locked'), 0o755);
    expect(outputOf(result)).toEqual(outputOf(folder.run(['t'])));
  });

  test('runs side by side leave it sound', async () => {
    const names = Array.from({ length: 6 }, (_, index) => `t/${index}.sh`);
    const folder = scratch(Object.fromEntries(names.map((name) => [name, BROKEN])));
    const exits = await Promise.all(
      names.map((name) => once(folder.start([...CACHE, name]), 'exit')),
    );
    expect(exits).toEqual(names.map(() => [1, null]));
    expect(hitsOf(folder, names)).toBeGreaterThan(0);
    expect(folder.places([...CACHE, ...names])).toEqual(names.map((name) => `${name}:2 amp`));
  });

  test('a kill in mid-write leaves the old results', () => {
    const folder = warmed();
    folder.write('t/a.sh', BROKEN + BROKEN);
    folder.write(
      'kill.js',
      `const fs = require('node:fs');
      const write = fs.writeFileSync;
      fs.writeFileSync = (path, bytes) => {
        write(path, bytes.subarray(0, 100));
        process.kill(process.pid, 'SIGKILL');
      };`,
    );
    const killed = folder.run([...CACHE, 't'], { env: { NODE_OPTIONS: '-r ./kill.js' } });
    expect([killed.signal, filesOf(folder).length]).toEqual(['SIGKILL', 2]);
    expect(hitsOf(folder)).toBe(1);
    expect(folder.places([...CACHE, 't'])).toHaveLength(2);
  });
});

test('past its size, the oldest files go, and none that are not its own', () => {
  const leftOver = `cache/${'0'.repeat(64)}.chainlint.x1.tmp`;
  const folder = scratch({ 'cache/notes.txt': 'x'.repeat(50_000), [leftOver]: '' });
  const store = new Store(folder.path('cache'), 2 * 4096);
  const age = () => filesOf(folder).forEach((name) => utimesSync(folder.path(name), 1, 1));
  store.write('old', 1);
  age();
  store.write('new', 2);
  store.write('newer', 3);
  store.write('too large', 'x'.repeat(10_000));
  store.prune();
  expect(['old', 'new', 'newer'].map((key) => store.read(key))).toEqual([undefined, 2, 3]);
  expect(filesOf(folder).filter((name) => !name.endsWith('.chainlint'))).toEqual([
    'cache/notes.txt',
  ]);
  expect(filesOf(folder)).toHaveLength(3);
});
