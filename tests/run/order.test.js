// Scripts share what is worked out about their libraries, and no finding may depend on who asked first.
const { scratch } = require('../helpers/scratch');

const lines = (...each) => `${each.join('\n')}\n`;
const plain = (...each) => lines('#!/bin/sh', 'set -e', '. ./outer.sh', ...each);
const bats = (top, ...body) => lines('load helper', top, '@test "a" {', ...body, '}');
const STATUS_CHECK = '[ "$status" -eq 0 ]';

const SUITES = {
  'a library that calls a function of the library that loads it': {
    'outer.sh': lines('. ./inner.sh', 'relax () { set +e; }', 'prepare () { begin; }'),
    'inner.sh': lines('begin () { relax; }'),
    'a.sh': plain('prepare', 'frob a'),
    'b.sh': plain('begin', 'test -f made', 'frob b'),
    'c.sh': plain('! frob c', 'frob d'),
  },
  'functions that call each other, entered at different places': {
    'outer.sh': lines('one () { set +e; frob || two; }', 'two () { frob || one; }'),
    'a.sh': plain('one', 'test -f made', 'frob a'),
    'b.sh': plain('two', 'test -f made', 'frob b'),
    'c.sh': plain('! frob c', 'frob d'),
  },
  'helpers around run that call each other': {
    'helper.bash': lines('one () { frob || two; run frob; }', 'two () { one; }'),
    'a.bats': bats('', 'one', STATUS_CHECK),
    'b.bats': bats('', 'two', STATUS_CHECK),
    'c.bats': bats('', 'frob', STATUS_CHECK),
  },
  'a library that calls its script back, also through eval': {
    'helper.bash': lines('list () { eval "invoke list"; }'),
    'a.bats': bats('invoke () { run frob "$@"; }', 'list', STATUS_CHECK),
    'b.bats': bats('invoke () { frob "$@"; }', 'list', STATUS_CHECK),
    'c.bats': bats('', 'list', STATUS_CHECK),
  },
  'a computed command that only one script shows to be a program': {
    'helper.bash': lines('show () { "$FROB" show; }'),
    'a.bats': bats('', 'run "$FROB" a', 'run "$FROB" b', 'show', STATUS_CHECK),
    'b.bats': bats('', 'run grep a log', 'show'),
    'c.bats': bats('', 'run grep a log'),
  },
};

const ORDERS = ['012', '021', '102', '120', '201', '210'];

test.each(Object.entries(SUITES))('%s', (_, files) => {
  const inTests = Object.entries(files).map(([name, text]) => [`tests/${name}`, text]);
  const folder = scratch(Object.fromEntries(inTests));
  const scripts = inTests.map(([path]) => path).filter((path) => /\/[abc]\./.test(path));
  const findings = (paths) => folder.places(['--no-cache', '--jobs=1', ...paths]);
  const alone = [...new Set(scripts.flatMap((path) => findings([path])))].sort();
  expect(alone).not.toEqual([]);
  for (const order of ORDERS) {
    expect(findings([...order].map((at) => scripts[at])).sort()).toEqual(alone);
  }
});
