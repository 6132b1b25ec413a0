const { scratch } = require('../helpers/scratch');

const script = (source, body) => `#!/bin/sh\n${source}\ntest_expect_success 't' '${body}'\n`;
const LIBRARY = `port=80
check_it () { frob >actual && test_cmp expect actual; }
other () { local name=x; frob; }
`;
const SPY = `const fs = require('node:fs'); const { openSync } = fs;
  fs.openSync = (path, ...rest) => (String(path).endsWith('lib.sh') && console.error('read'), openSync(path, ...rest));`;

test("a library's functions read files, and its variables are set, but not its locals", () => {
  const folder = scratch({
    'lib.sh': LIBRARY,
    't1.sh': script('. ./lib.sh', 'echo $port >expect && check_it'),
    't2.sh': script('. ./lib.sh', 'echo $name >expect && other'),
  });
  expect(folder.places(['t1.sh', 't2.sh'])).toEqual(['t2.sh:3 unset', 't2.sh:3 unread']);
});

test('a fragment may get its variables from a script above it, and leave it files', () => {
  const folder = scratch({
    't1.sh': '#!/bin/sh\nport=80\nfor part in "$TEST_DIRECTORY"/t1/*.sh; do . "$part"; done\n',
    't1/part.sh': "test_expect_success t 'echo $port >expect'\n",
  });
  expect(folder.places(['t1/part.sh'])).toEqual([]);
});

test('a name that ends in a variable stands for each library that fits', () => {
  const folder = scratch({
    'lib-linux.sh': LIBRARY,
    't1.sh': script('. ./lib-$PLATFORM.sh', 'frob $port $prot'),
  });
  expect(folder.run(['--format=gcc', 't1.sh']).stdout).toMatch(/^t1.sh:3.*'\$prot'.*'\$port'.*\n$/);
});

test('what a library sources is read once, and only for a script with a candidate finding', () => {
  const folder = scratch({
    'spy.js': SPY,
    'outer.sh': '. ./lib.sh\n',
    'lib.sh': LIBRARY,
    'plain.sh': script(
      '. ./outer.sh',
      'x=1 && echo $x >expect && frob >actual && test_cmp expect actual',
    ),
    'one.sh': script('. ./outer.sh', 'frob $port'),
    'two.sh': script('. ./outer.sh', 'frob $port'),
  });
  const reads = (...args) => folder.run(args, { env: { NODE_OPTIONS: '-r ./spy.js' } }).stderr;
  expect([reads('plain.sh'), reads('one.sh', 'two.sh')]).toEqual(['', 'read\n']);
});

test('large libraries are let go between directories, once that has paid, and read again', () => {
  const padding = (lines) => `# ${'x'.repeat(100)}\n`.repeat(lines);
  const user = script('. ../lib.sh', 'frob $port $prot');
  const folder = scratch({
    'spy.js': SPY,
    'lib.sh': LIBRARY + padding(11_000),
    'a/short.sh': user,
    'a/long1.sh': user + padding(25_000),
    'a/long2.sh': user + padding(25_000),
    'b/short.sh': user,
  });
  const run = (...args) => {
    const options = { env: { NODE_OPTIONS: '-r ./spy.js' } };
    const { stdout, stderr } = folder.run(['--format=gcc', ...args], options);
    return [stdout.match(/did you mean '\$port'/g).length, stderr];
  };
  expect(run('a/short.sh', 'b')).toEqual([2, 'read\n']);
  expect(run('a', 'b')).toEqual([4, 'read\nread\n']);
});
