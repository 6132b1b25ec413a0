const { BROKEN, scratch } = require('../helpers/scratch');

const PIPED = "test_expect_success 'piped' 'git log | sort'\n";
const json = JSON.stringify;

describe('.chainlint.json', () => {
  test('the nearest one applies to each script, in any thread, and options win', () => {
    const folder = scratch({
      '.chainlint.json': json({ enable: ['pipe'] }),
      'a/.chainlint.json': json({ disable: ['amp'] }),
      'a/t.sh': BROKEN + PIPED,
      'b/t.sh': BROKEN + PIPED,
    });
    expect(folder.places(['-j2', 'a', 'b'])).toEqual(['b/t.sh:2 amp', 'b/t.sh:5 pipe']);
    expect(folder.places(['--enable=amp', '--disable=pipe', '.'])).toEqual([
      'a/t.sh:2 amp',
      'b/t.sh:2 amp',
    ]);
    expect(folder.places(['--config=a/.chainlint.json', 'b'])).toEqual([]);
    expect(folder.places(['--stdin-filename=a/new.sh', '-'], { input: BROKEN })).toEqual([]);
  });

  test('files and ignore are relative to it', () => {
    const folder = scratch({
      '.chainlint.json': json({ files: ['t/**/t[0-9].sh'], ignore: ['t/vendor/**'] }),
      't/t1.sh': BROKEN,
      't/lib.sh': BROKEN,
      't/vendor/t2.sh': BROKEN,
    });
    expect(folder.places([])).toEqual(['t/t1.sh:2 amp']);
    expect(folder.places([], { cwd: folder.path('t') })).toEqual(['t1.sh:2 amp']);
    expect(folder.run(['t/vendor/t2.sh']).status).toBe(0);
  });

  test('compat also chooses the format, and may be saved with a BOM', () => {
    const folder = scratch({
      '.chainlint.json': `\ufeff${json({ compat: true })}`,
      'a.sh': BROKEN,
    });
    expect(folder.run(['a.sh']).stdout).toContain("?!LINT: missing '&&'?!");
    expect(folder.run(['--no-compat', 'a.sh']).stdout).toContain('?!AMP?!');
  });

  test.each([
    [json({ testFunction: [] }), "unknown key 'testFunction'; did you mean 'testFunctions'?"],
    [json({ enable: 'pipe' }), "'enable': expected array, found string"],
    [json({ enable: ['pip'] }), "there is no rule 'pip'; did you mean 'pipe'?"],
    ['[]', 'the top level: expected object, found array'],
    ['{\n"files": []\n"ignore": []}', 'not valid JSON: comma expected on line 3'],
  ])('%j is an error that stops only its own scripts', (settings, cause) => {
    const folder = scratch({
      'a/.chainlint.json': settings,
      'a/1.sh': BROKEN,
      'a/2.sh': BROKEN,
      'b.sh': BROKEN,
    });
    const { status, stdout, stderr } = folder.run(['--format=gcc', 'a', 'b.sh']);
    expect([status, stdout]).toEqual([2, expect.stringMatching(/^b\.sh:2:.*\n$/)]);
    expect(stderr.split('\n')).toEqual([
      expect.stringContaining(`a/.chainlint.json: ${cause}`),
      '',
    ]);
  });
});

describe('sourced libraries', () => {
  const script = (source, body) => `#!/bin/sh\n${source}\ntest_expect_success 't' '${body}'\n`;

  test('a helper is reported once, where it stands', () => {
    const folder = scratch({
      't/lib.sh': 'helper () {\n\ta\n\tb\n}\nunused () {\n\ta\n\tb\n}\n',
      't/t1.sh': script('. ./lib.sh', 'helper'),
      't/deep/t2.sh': script('. "$TEST_DIRECTORY"/lib.sh', 'helper'),
    });
    for (const args of [['t/deep/t2.sh'], ['-j2', 't/t1.sh', 't/deep/t2.sh'], ['t']]) {
      expect(folder.places(['--enable=helper', ...args])).toEqual(['t/lib.sh:2 helper']);
    }
  });

  test('definitions are found through a cycle', () => {
    const folder = scratch({
      'one.sh': '. ./two.sh\n',
      'two.sh': '. ./one.sh\ntest_known () { :; }\n',
      't.sh': script('. ./one.sh', 'test_known && test_knwon'),
    });
    expect(folder.run(['--enable=unknown', '--format=gcc', 't.sh']).stdout).toMatch(
      /^t\.sh:3:.*'test_knwon'.*did you mean 'test_known'\? \[unknown\]\n$/,
    );
  });

  test('a fragment has the names of the scripts that source it', () => {
    const folder = scratch({
      'harness.sh': 'test_known () { :; }\n',
      't1.sh': '#!/bin/sh\n. ./harness.sh\n. "$TEST_DIRECTORY"/more-tests.sh\n',
      'more-tests.sh': "test_expect_success t '\ntest_known &&\ntest_knwon'\ntest_done\n",
      'orphan.sh': "test_expect_success t 'test_other'\ntest_done\n",
    });
    expect(folder.places(['--enable=unknown', '.'])).toEqual(['more-tests.sh:3 unknown']);
  });

  test('a missing or binary library silences the unknown rule', () => {
    const folder = scratch({
      'binary.bin': Buffer.alloc(100),
      'a.sh': script('. ./missing.sh', 'test_other'),
      'b.sh': script('. ./binary.bin', 'test_other'),
    });
    expect(folder.run(['--enable=all', 'a.sh', 'b.sh'])).toMatchObject({ status: 0, stdout: '' });
  });
});
