const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { ROOT } = require('./scratch');

const readPage = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The first code block under a heading, so that what is tested is what users copy. */
function recipe(page, heading) {
  const [, section] = readPage(page).split(`# ${heading}\n`);
  return /^```\w*\n([^]*?)^```/m.exec(section)[1];
}

module.exports = { readPage, recipe };
