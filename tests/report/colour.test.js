const { BROKEN, scratch, testWith } = require('../helpers/scratch');

const REVERSE_RED = '\x1b[7m\x1b[31m?!AMP?!';
const folder = scratch({ 'a.sh': BROKEN });

function onTerminal(options, env) {
  const command = `chainlint ${options} a.sh`;
  const args =
    process.platform === 'linux'
      ? ['-qec', command, '/dev/null']
      : ['-q', '/dev/null', 'sh', '-c', command];
  return folder.exec('script', args, { env, stdio: ['ignore', 'pipe', 'pipe'] }).stdout;
}

testWith('script')('a terminal gets blue headers, dim numbers and reverse red annotations', () => {
  const output = onTerminal('');
  for (const part of ['\x1b[34m# chainlint: broken', '\x1b[2m2', REVERSE_RED]) {
    expect(output).toContain(part);
  }
});

testWith('script').each([
  ['', { NO_COLOR: '1' }, false],
  ['', { TERM: 'dumb' }, false],
  ['', { TERM: 'dumb', USER_TERM: 'xterm' }, true],
  ['', { USER_TERM: 'dumb' }, false],
  ['--color=never', {}, false],
  ['--compat', {}, true],
])('on a terminal, with %j and %j, colour is %j', (options, env, isColoured) => {
  const output = onTerminal(options, env);
  expect([output.includes('?!'), output.includes('\x1b[')]).toEqual([true, isColoured]);
});

test.each([
  [[], {}, false],
  [[], { FORCE_COLOR: '1' }, true],
  [[], { FORCE_COLOR: '0' }, false],
  [['--color', 'always'], { NO_COLOR: '1' }, true],
])('in a pipe, with %j and %j, colour is %j', (options, env, isColoured) => {
  expect(folder.run([...options, 'a.sh'], { env }).stdout.includes(REVERSE_RED)).toBe(isColoured);
});
