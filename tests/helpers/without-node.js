// Takes Node off the PATH before the tests of the executable start.
const { existsSync, mkdtempSync, readdirSync, rmSync, symlinkSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { delimiter, join, resolve } = require('node:path');

const NODE_PROGRAMS = /^(?:node|nodejs|npm|npx)$/;

/** The same directory of programs, or links to all of them but Node. */
function withoutNode(directory) {
  if (!existsSync(join(directory, 'node'))) return directory;
  const copy = mkdtempSync(join(tmpdir(), 'chainlint-'));
  process.once('exit', () => rmSync(copy, { recursive: true }));
  for (const name of readdirSync(directory).filter((each) => !NODE_PROGRAMS.test(each))) {
    symlinkSync(resolve(directory, name), join(copy, name));
  }
  return copy;
}

module.exports = () => {
  process.env.PATH = process.env.PATH.split(delimiter).map(withoutNode).join(delimiter);
};
