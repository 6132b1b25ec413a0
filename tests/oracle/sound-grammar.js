// Sound tests: the idioms of sound-idioms.js, put together in many ways.
const fc = require('fast-check');
const { QUOTINGS } = require('../helpers/core');
const IDIOMS = require('./sound-idioms');

function parse(row) {
  const [before, code, after] = row.includes('::') ? row.split('::') : ['', row, ''];
  return { before: before.trim(), code: code.trim(), after: after.trim() };
}

const edited = (rows, edit) => rows.map(parse).map((row) => ({ ...row, code: edit(row.code) }));
const asTheyAre = (rows) => rows.map(parse);
const negated = (rows) => edited(rows, (code) => `! ${code}`);
const conditionals = (ending = '') =>
  IDIOMS.CONSEQUENCES.flatMap((then) =>
    edited(IDIOMS.CONDITIONS, (code) => `${code} && ${then}${ending}`),
  );

/** The kinds of step that a sound test may hold, without `set -e` and with it. */
function stepsFor({ hasErrexit, shell }) {
  const inBash = (rows) => (shell === 'bash' ? rows : []);
  const chores = [...IDIOMS.CHORES, ...inBash(IDIOMS.CHORES_IN_BASH)];
  const fails = [...IDIOMS.FAILS, ...inBash(IDIOMS.FAILS_IN_BASH)];
  const isOneCommand = (row) => !/;|^\{/.test(parse(row).code);
  const ignored = hasErrexit ? negated(fails.filter(isOneCommand)) : asTheyAre(fails);
  return {
    idioms: [...ignored, ...negated(chores), ...asTheyAre(chores)],
    conditionals: [...conditionals(), ...conditionals(' || true')],
    checks: asTheyAre(IDIOMS.CHECKS),
  };
}

/** They share the variables of the code around them, and `set -e` does not stop at their end. */
const OPEN_NESTS = [
  (body) => body,
  (body) => `{\n${body}\n}`,
  (body) => `if test -f log\nthen\n${body}\nfi`,
  (body) => `case a in\na)\n${body}\n;;\nesac`,
  (body) => `for round in 1 2\ndo\n${body}\ndone`,
  (body) => `for round in 1 2; do ${body}\ndone`,
];
const CLOSED_NESTS = [
  (body) => `(\n${body}\n)`,
  (body) => `part@ () {\n${body}\n}\npart@`,
  (body) => `printed@=$(\n${body}\n)`,
  (body) => `{\n${body}\n} >printed@`,
  (body) => `echo one | while read word\ndo\n${body}\ndone`,
];
const NESTS = [...OPEN_NESTS, ...CLOSED_NESTS];
const LINE_ENDS = ['\n', '\n', '; ', ' # and then\n', '\n\n\t'];
/** Where a step is a chain, it may be spread over lines. */
const CHAIN_BREAKS = [' && ', ' && ', ' &&\n\t\t', ' \\\n\t&& ', ' && # then\n\t\t'];

const layout = fc.record({
  nest: fc.nat(NESTS.length - 1),
  endsNest: fc.boolean(),
  lineEnd: fc.constantFrom(...LINE_ENDS),
  chainBreak: fc.constantFrom(...CHAIN_BREAKS),
});

function writeStep({ before, code, after }, { nest, endsNest, lineEnd, chainBreak }) {
  const lines = (...parts) => parts.filter((part) => part !== '').join(lineEnd);
  const isFlat = !/[({]|\bdo\b/.test(code.replace(/\$\([^)]*\)/g, ''));
  const statement = lines(before, isFlat ? code.replaceAll(' && ', chainBreak) : code);
  const later = lines(after, 'frob verify');
  return endsNest && nest < OPEN_NESTS.length
    ? `${NESTS[nest](statement)}\n${later}`
    : NESTS[nest](lines(statement, later));
}

let names = 0;

/** Gives each step names that no other has, as all run in one directory. */
function writeBody(steps) {
  const code = steps.map(([row, place]) => {
    const suffix = `_${++names}`;
    return writeStep(row, place).replace(/(?<!\$)@/g, suffix);
  });
  return `${code.join('\n')}\n`;
}

const [SINGLE_QUOTED] = Object.values(QUOTINGS);

/** How each kind of test is written, and which shell runs it. */
const FORMS = {
  'sharness under dash': { shell: 'dash', write: (body, quote) => quote(body) },
  'sharness under bash': { shell: 'bash', write: (body, quote) => quote(body) },
  'a helper': {
    shell: 'dash',
    options: { enable: ['helper'] },
    write: (body) => `helper () {\n${body}}\n${SINGLE_QUOTED('helper\n')}`,
  },
  'set -e under dash': {
    shell: 'dash',
    hasErrexit: true,
    options: { plain: true },
    write: (body) => `#!/bin/sh\nset -e\n${body}`,
  },
  'set -e under bash': {
    shell: 'bash',
    hasErrexit: true,
    options: { plain: true, enable: ['bash3'] },
    write: (body) => `#!/bin/bash\nset -e\n${body}`,
  },
  Bats: {
    shell: 'bash',
    hasErrexit: true,
    isBats: true,
    write: (body) => `@test "case" {\n${body}}\n`,
  },
};

/** Random tests of two or three steps. The first steps are spread evenly over the idioms. */
function sampleTests(form, { numRuns, seed }) {
  const { idioms, conditionals: ifs, checks } = stepsFor(form);
  const row = fc.oneof(...[idioms, ifs, checks, checks].map((rows) => fc.constantFrom(...rows)));
  const test = fc.record({
    first: layout,
    others: fc.array(fc.tuple(row, layout), { minLength: 1, maxLength: 2 }),
    quote: fc.constantFrom(...Object.values(QUOTINGS)),
  });
  const stride = Math.max(1, idioms.length / numRuns);
  return fc
    .sample(test, { numRuns, seed, unbiased: true })
    .map(({ first, others, quote }, index) => {
      const idiom = idioms[Math.floor(index * stride + seed) % idioms.length];
      return form.write(writeBody([[idiom, first], ...others]), quote);
    });
}

module.exports = { FORMS, sampleTests };
