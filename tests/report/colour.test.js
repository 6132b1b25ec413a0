const { BROKEN, scratch } = require('../helpers/scratch');
const { onTerminal, testOnTerminal } = require('../helpers/terminal');

const REVERSE_RED = '\x1b[7m\x1b[31m?!AMP?!';
const folder = scratch({ 'a.sh': BROKEN });

testOnTerminal('a terminal gets blue headers, dim numbers and reverse red annotations', () => {
  const output = onTerminal(folder, '--format=annotated a.sh');
  for (const part of ['\x1b[34m# chainlint: broken', '\x1b[2m2', REVERSE_RED]) {
    expect(output).toContain(part);
  }
});

testOnTerminal.each([
  ['', { NO_COLOR: '1' }, false],
  ['', { TERM: 'dumb' }, false],
  ['', { TERM: 'dumb', USER_TERM: 'xterm' }, true],
  ['', { USER_TERM: 'dumb' }, false],
  ['--color=never', {}, false],
  ['--compat', {}, true],
])('on a terminal, with %j and %j, colour is %j', (options, env, isColoured) => {
  const output = onTerminal(folder, `${options} a.sh`, { env });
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
