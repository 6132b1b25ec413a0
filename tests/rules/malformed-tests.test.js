// bash judges which calls of `test` are malformed.
const { execFileSync } = require('node:child_process');
const fc = require('fast-check');
const { lint } = require('../helpers/core');

const WORDS = ['"$a"', '"$a"', '"$a"', '1', 'x', '=', '!=', '-eq', '-n', '-f', '"-h"', '-a', '-o', '!', '\\(', '\\)']; // prettier-ignore

test('a test that is called malformed ends in an error', () => {
  const lists = fc.array(fc.constantFrom(...WORDS), { minLength: 2, maxLength: 7, size: 'max' });
  const calls = fc
    .sample(lists, { seed: 1, numRuns: 2000 })
    .map((words) => `[ ${words.join(' ')} ]`);
  const blamed = lint(`#!/bin/bash\n${calls.join('\n')}\n`, { plain: true })
    .filter(({ message }) => message.includes('malformed'))
    .map(({ line }) => calls[line - 2]);
  const script = blamed.map((call) => `${call} 2>/dev/null; echo $?`).join('\n');
  const statuses = execFileSync('bash', { input: `a=1\n${script}`, encoding: 'utf8' }).split('\n');
  expect(blamed.length).toBeGreaterThan(500);
  expect(blamed.filter((_, index) => statuses[index] !== '2')).toEqual([]);
});
