const { RULES } = require('../../src/rules/registry');
const { lint } = require('../helpers/core');

const lessons = RULES.flatMap((rule) =>
  [rule, rule.inBats].filter(Boolean).map((lesson) => [rule.name, lesson]),
);

describe.each(lessons)('%s', (name, { bad, good }) => {
  const rulesIn = (example) =>
    lint(`${example}\n`, { enable: [name], mayBePlain: name === 'unchecked' }).map(
      ({ rule }) => rule,
    );

  test('the bad example is reported', () => expect(rulesIn(bad)).toContain(name));
  test('the good example is clean', () => expect(rulesIn(good)).toEqual([]));
});
