const { symlinkSync } = require('node:fs');
const { version } = require('../../package.json');
const { OPTIONS } = require('../../src/cli/options');
const { RULE_NAMES } = require('../../src/rules/registry');
const { BROKEN, CLEAN, scratch } = require('../helpers/scratch');

const suite = () => scratch({ 'clean.sh': CLEAN, 'broken.sh': BROKEN });

describe('exit status', () => {
  test('a clean run prints nothing', () => {
    expect(suite().run(['clean.sh'])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  });

  test('findings go to stdout, the legend to stderr', () => {
    expect(suite().run(['broken.sh'])).toMatchObject({
      status: 1,
      stdout: '# chainlint: broken.sh\n# chainlint: broken\n2 \ta ?!AMP?!\n3 \tb\n',
      stderr: expect.stringMatching(/^\?!AMP\?! .*\n1 finding in 1 script; --fix can repair 1\n$/),
    });
  });

  test('an unreadable file is named, and the others are still checked', () => {
    const { status, stdout, stderr } = suite().run(['missing.sh', 'broken.sh']);
    expect([status, stdout]).toEqual([2, expect.stringContaining('?!AMP?!')]);
    expect(stderr).toContain('chainlint: missing.sh: no such file or directory\n');
  });

  test.each([
    [['nothing-*.sh'], 'nothing-*.sh: no scripts match'],
    [['--colour', 'clean.sh'], "did you mean '--color'?"],
    [['--format=xml', 'clean.sh'], "not 'xml'"],
    [['-j', 'many', 'clean.sh'], "not 'many'"],
    [['--enable=anp', 'clean.sh'], "did you mean 'amp'?"],
    [['--explain', 'lop'], "did you mean 'loop'?"],
    [['clean.sh', '--baseline'], '--baseline needs a value'],
    [['--fix', '--diff', 'clean.sh'], 'do not go together'],
  ])('%j is refused in one line', (args, cause) => {
    const { status, stdout, stderr } = suite().run(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr.split('\n')).toEqual([expect.stringContaining(cause), '']);
  });
});

describe('finding scripts', () => {
  test('a directory means its shell scripts, without the usual clutter', () => {
    const names = [
      'a.sh',
      'deep/b.t',
      'c.txt',
      '.git/d.sh',
      'node_modules/e.sh',
      'trash directory.x/f.sh',
    ];
    const folder = scratch(Object.fromEntries(names.map((name) => [`t/${name}`, BROKEN])));
    folder.write('t/perl.t', '#!/usr/bin/perl\nif (1) { print "(" }\n');
    expect(folder.places(['t'])).toEqual(['t/a.sh:2 amp', 't/deep/b.t:2 amp']);
  });

  test('a quoted glob is expanded, unless a file has that very name', () => {
    const folder = scratch({ 't1.sh': BROKEN, 't2.sh': BROKEN, 't[1].sh': BROKEN });
    expect(folder.places(['t[0-9].sh'])).toEqual(['t1.sh:2 amp', 't2.sh:2 amp']);
    expect(folder.places(['t[1].sh'])).toEqual(['t[1].sh:2 amp']);
  });

  test('a glob that ends in backslashes is an ordinary one, in an argument and in settings', () => {
    const glob = `t/*${'\\'.repeat(4)}`;
    const folder = scratch({
      't/a.sh': BROKEN,
      '.chainlint.json': JSON.stringify({ ignore: [glob] }),
    });
    expect(folder.places(['t'])).toEqual(['t/a.sh:2 amp']);
    expect(folder.run([glob])).toMatchObject({
      status: 2,
      stderr: `chainlint: ${glob}: no scripts match\n`,
    });
  });

  test('a file named twice is checked once', () => {
    const folder = suite();
    symlinkSync('broken.sh', folder.path('link.sh'));
    expect(folder.places(['broken.sh', './broken.sh', 'link.sh', '.'])).toEqual([
      'broken.sh:2 amp',
    ]);
  });

  test.each(['t', 't/**/*.sh', 't/*'])(
    'symlink loops and special files in %s hang nothing',
    (arg) => {
      const folder = scratch({ 't/a.sh': BROKEN });
      folder.shell('cd t && mkfifo pipe.sh && ln -s . again && ln -s self.sh self.sh');
      expect(folder.places([arg])).toEqual(['t/a.sh:2 amp']);
    },
  );

  test('standard input goes by the name that it is given', () => {
    expect(scratch().places(['--stdin-filename=t/x.sh', '-'], { input: BROKEN })).toEqual([
      't/x.sh:2 amp',
    ]);
  });

  test('a name that looks like an option or a number is a file', () => {
    const folder = scratch({ '-x.sh': BROKEN, '010': BROKEN, true: BROKEN });
    expect(folder.places(['010', '--', '-x.sh'])).toEqual(['010:2 amp', '-x.sh:2 amp']);
  });

  test('nothing in a script is run', () => {
    const folder = scratch({
      'a.sh': `. ./lib.sh\n$(touch ran)\n${BROKEN}`,
      'lib.sh': 'touch ran\n',
    });
    expect(folder.shell('chainlint --enable=all a.sh >/dev/null; ls').stdout).toBe(
      'a.sh\nlib.sh\n',
    );
  });
});

describe('options', () => {
  test('--emit-all prints clean tests too, until --no-emit-all', () => {
    const folder = suite();
    expect(folder.run(['--emit-all', 'clean.sh'])).toMatchObject({
      status: 0,
      stdout: '# chainlint: clean.sh\n# chainlint: clean\n2 \ta &&\n3 \tb\n',
    });
    expect(folder.run(['--emit-all', '--no-emit-all', 'clean.sh']).stdout).toBe('');
  });

  test.each(['--stats', '--show-stats'])('%s counts on stderr', (option) => {
    expect(suite().run([option, '--compat', 'clean.sh', 'broken.sh']).stderr).toMatch(
      /^worker 1: 2 scripts, 2 tests, 1 errors\ntotal: 1 workers, 2 scripts, 2 tests, 1 errors, [\d.]+s\/[\d.]+s \(wall\/user\)\n$/,
    );
  });

  test('--disable, --test-functions and --commands reach the rules', () => {
    const folder = scratch({ 'a.sh': "check_that 'one' 'tool list | sort; b'\n" });
    const args = [
      '--disable=amp',
      '--enable',
      'pipe',
      '--test-functions=check_that',
      '--commands=x,tool',
    ];
    expect(folder.places([...args, 'a.sh'])).toEqual(['a.sh:1 pipe']);
  });

  test('--help lists every option that is not hidden', () => {
    const { status, stdout } = scratch().run(['--help']);
    const absent = Object.keys(OPTIONS).filter((name) => !stdout.includes(`--${name}`));
    expect([status, absent]).toEqual([0, ['stdio', 'clientProcessId']]);
  });

  test('--version', () => expect(scratch().run(['--version']).stdout).toBe(`${version}\n`));

  test('--list-rules and --explain', () => {
    expect(scratch().run(['--list-rules']).stdout.match(/^\S+/gm)).toEqual(RULE_NAMES);
    expect(scratch().run(['--explain', 'MASK']).stdout).toMatch(/^mask: [^]*Bad:[^]*Good:/);
  });
});

describe('a value given to a switch', () => {
  test.each([
    ...['true', 'yes', 'YES', '1'].map((value) => [value, 0]),
    ...['false', 'no', '0'].map((value) => [value, 1]),
  ])('--fix=%s is understood', (value, status) => {
    expect(suite().run([`--fix=${value}`, 'broken.sh']).status).toBe(status);
  });

  const switches = Object.keys(OPTIONS).filter((name) => OPTIONS[name].type === 'boolean');
  test.each([...switches.map((name) => `--${name}`), '--show-stats', '-h'])(
    '%s=maybe is refused',
    (option) => {
      expect(suite().run([`${option}=maybe`, 'clean.sh'])).toMatchObject({
        status: 2,
        stderr: `chainlint: ${option} takes true, false, yes, no, 1 or 0; not 'maybe'\n`,
      });
    },
  );

  test('is a file name after --', () => {
    expect(scratch({ '--fix=1': BROKEN }).places(['--', '--fix=1'])).toEqual(['--fix=1:2 amp']);
  });
});
