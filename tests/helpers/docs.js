const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { ROOT } = require('./scratch');

const readPage = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The text of a page from a heading on. */
const section = (page, heading) => readPage(page).split(`# ${heading}\n`)[1];

/** The first code block under a heading, so that what is tested is what users copy. */
const recipe = (page, heading) => /^```\w*\n([^]*?)^```/m.exec(section(page, heading))[1];

module.exports = { readPage, recipe, section };
