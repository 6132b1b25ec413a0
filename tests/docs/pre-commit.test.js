// Runs the hook as pre-commit does: its entry, with the names of the files of a commit.
const { parse } = require('yaml');
const { readPage } = require('../helpers/docs');
const { repository } = require('../helpers/repository');
const { BROKEN } = require('../helpers/scratch');

const [hook] = parse(readPage('.pre-commit-hooks.yaml'));
const [, ...options] = hook.entry.split(' ');
const HELPER = 'check() {\n  ! frob a\n  frob b\n}\n';
const PLAIN = '#!/bin/sh\nset -e\n! frob a\nfrob b\n';

test.each(['helpers.bash', 'common.bats', 'helpers', 'helpers.inc', 'support/shared.lib'])(
  'a commit of nothing but the library %s is checked',
  (name) => {
    const repo = repository({
      [`test/${name}`]: HELPER,
      'test/a.bats': `load ${name}\n@test "a" { check; }\n`,
      'test/other.bats': '@test "b" { ! frob; frob; }\n',
    });
    expect(repo.places([...options, `test/${name}`])).toEqual([`test/${name}:2 errexit`]);
  },
);

test('tests of every kind are checked, wherever they lie', () => {
  const tests = {
    't/t0001.sh': BROKEN,
    'checks/frob.t': BROKEN,
    'spec/a.bats': '@test "a" { ! frob; frob; }\n',
    'e2e/upgrade': PLAIN,
    'tools/smoke-test.sh': PLAIN,
    'listed/frob': PLAIN,
  };
  const repo = repository({ ...tests, 'listed/.chainlint.json': '{"scripts": ["*"]}' });
  const paths = repo.places([...options, ...Object.keys(tests)]).map((each) => each.split(':')[0]);
  expect(paths).toEqual(Object.keys(tests));
});

test('all else is passed over without a word, and the settings\' "files" do not step in', () => {
  const others = {
    't/README': `Do not write:\n\n${BROKEN}`,
    't/Makefile': 'T=$(wildcard *.sh)\nall: ; )\n',
    't/common.nix': 'x=1;\nin {\n',
    't/data/sample.sh': 'gettext ("x")\n',
    't/image.png': '\0\0\0',
    't/tool': '#!/usr/bin/perl\n',
    'build.sh': `${PLAIN}if\n`,
  };
  const repo = repository({
    ...others,
    't/a.sh': `. ./common\n${BROKEN}`,
    '.chainlint.json': '{"files": ["t"]}',
  });
  expect(repo.run([...options, ...Object.keys(others)])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

describe('the tests that load a committed library', () => {
  const reading = 'load kit\n@test "a" {\n  frob list | grep "$colour"\n}\n';
  const suite = (more) =>
    repository({ 'test/kit.bash': 'shade=red\n', 'test/a.bats': reading, ...more });

  test('are checked, once', () => {
    expect(suite().places([...options, 'test/kit.bash'])).toEqual(['test/a.bats:3 unset']);
    expect(suite().places([...options, 'test/kit.bash', 'test/a.bats'])).toHaveLength(1);
  });

  test('are found through another library, and in another directory', () => {
    const repo = suite({
      'test/a.bats': '',
      'test/outer.bash': 'load ../kit\n',
      'test/unit/b.bats': reading.replace('kit', '../outer'),
    });
    expect(repo.places([...options, 'test/kit.bash'])).toEqual(['test/unit/b.bats:3 unset']);
  });

  test('may be plain scripts', () => {
    const repo = repository({
      'test/kit.sh': 'shade=red\n',
      'test/list': '#!/bin/sh\nset -e\n. ./kit.sh\nfrob list | grep "$colour"\n',
    });
    expect(repo.places([...options, 'test/kit.sh'])).toEqual(['test/list:4 unset']);
  });

  test('stay out if the settings ignore them', () => {
    const repo = suite({ '.chainlint.json': '{"ignore": ["test/a.bats"]}' });
    expect(repo.places([...options, 'test/kit.bash'])).toEqual([]);
  });
});

test('a fragment that a runner sources is checked', () => {
  const repo = repository({
    check: '#!/bin/sh\nfor each in tests/[0-9]*; do\n(set -e; . "$each")\ndone\n',
    'tests/01drop': '! frob a\nfrob b\n',
  });
  expect(repo.places([...options, 'tests/01drop'])).toEqual(['tests/01drop:1 errexit']);
});

test('a file whose name starts with a dash is no option', () => {
  const repo = repository({ '--fix': '', '-a-test.sh': PLAIN });
  expect(repo.places([...options, '--fix', '-a-test.sh'])).toEqual(['./-a-test.sh:3 errexit']);
});
