const { testWith } = require('./scratch');

/** What chainlint prints to a terminal, on both channels. `options` is shell text. */
function onTerminal(folder, options, { env, columns = 0 } = {}) {
  const command = `stty cols ${columns}; chainlint ${options}`;
  const args =
    process.platform === 'linux'
      ? ['-qec', command, '/dev/null']
      : ['-q', '/dev/null', 'sh', '-c', command];
  const { stdout } = folder.exec('script', args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  return stdout.replaceAll('\r\n', '\n');
}

module.exports = { onTerminal, testOnTerminal: testWith('script') };
