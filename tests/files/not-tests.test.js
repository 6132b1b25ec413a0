const { BROKEN, CLEAN, scratch } = require('../helpers/scratch');

const PERL = 'use strict;\nuse Test::More;\nok(f(1), "one");\nif ($x) { done_testing() }\n';
const FIXTURE = 'echo\n_("not shell")\n';
const BAD_LIBRARY = 'helper () {\n\tif a\n}\n';
const OWN_TESTS = "say 'a b' 'c d'\nmy_test 'one' '\n\ta\n\tb\n'\nmy_test P 'two' 'c'\n";
const pathsIn = (places) => [...new Set(places.map((place) => place.split(':')[0]))];

describe('what is no shell test', () => {
  test.each(['t', 't/*.t', 't/perl.t'])('a Perl .t with no #! is skipped in %s', (argument) => {
    const folder = scratch({ 't/perl.t': PERL, 't/a.t': CLEAN });
    const { status, stdout, stderr } = folder.run([argument, 't/a.t']);
    expect([status, stdout]).toEqual([0, '']);
    expect(stderr).toBe(
      argument === 't' ? '' : 'chainlint: t/perl.t: skipped, as it is a script for perl\n',
    );
  });

  test('so is a cram test', () => {
    const folder = scratch({ 'a.t': "It's cram (really):\n\n  $ echo a\n  a\n" });
    expect(folder.places(['a.t'])).toEqual([]);
  });

  test.each(['t', 't/**/*.sh'])('a fixture is skipped in %s, and reported if named', (argument) => {
    const folder = scratch({ 't/a.sh': CLEAN, 't/data/x.sh': FIXTURE, 't/data/y.sh': BAD_LIBRARY });
    expect(folder.run([argument])).toMatchObject({ status: 0, stdout: '', stderr: '' });
    expect(folder.places(['t/data/x.sh'])).toEqual(['t/data/x.sh:2 syntax']);
  });

  test.each(['t/a.sh', 't/a.t'])('%s is reported when a mistake hides its tests', (name) => {
    const folder = scratch({ [name]: `cat >x.pl <<EOF\n${PERL}EOT\n${BROKEN}` });
    expect(pathsIn(folder.places(['t']))).toEqual([name]);
  });

  test.each([
    ['t/lib-x.sh', 't'],
    ['t/lib-x.sh', 't/lib-*.sh'],
    ['t/lib/sourced.sh', 't'],
    ['t/sharness.d/x.sh', 't'],
  ])('the library %s is reported in %s', (name, argument) => {
    const folder = scratch({ 't/a.sh': `. ./lib/sourced.sh\n${CLEAN}`, [name]: BAD_LIBRARY });
    expect(pathsIn(folder.places([argument]))).toEqual([name]);
  });
});

describe('a run that finds no test', () => {
  test.each(['a.sh', 'a.t'])('names the likely function in %s, and the option', (name) => {
    const folder = scratch({ [name]: OWN_TESTS, 'b.sh': 'echo "a b" "c && d"\n' });
    expect(folder.run(['-j2', '.'])).toMatchObject({
      status: 0,
      stdout: '',
      stderr:
        "chainlint: found no tests; if 'my_test' declares them, add --test-functions my_test\n",
    });
    expect(folder.places(['--test-functions', 'my_test', '.'])).toEqual([`${name}:3 amp`]);
  });

  test('knows a test by its body, under any name', () => {
    const folder = scratch({ 'a.sh': BROKEN.replace('test_expect_success', 'verify') });
    expect(folder.run(['a.sh']).stderr).toContain('--test-functions verify\n');
  });

  test('says so where no function is likely', () => {
    expect(
      scratch({ 'a.sh': `. ./sharness.sh\nlog 'warn' 'some text'\n` }).run(['a.sh']),
    ).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^chainlint: found no tests; [^']*--test-functions\n$/),
    });
  });

  test('is quiet with --compat, and one test is enough', () => {
    const folder = scratch({ 'a.sh': OWN_TESTS, 'b.sh': CLEAN });
    expect(folder.run(['--compat', 'a.sh'])).toMatchObject({ status: 0, stderr: '' });
    expect(folder.run(['.'])).toMatchObject({ status: 0, stderr: '' });
    folder.write('.chainlint.json', '{"compat": true}');
    expect(folder.run(['a.sh'])).toMatchObject({ status: 0, stderr: '' });
  });
});
