const { rmSync } = require('node:fs');
const { EXECUTABLE } = require('../helpers/environment');
const { executableProduct } = require('../helpers/executable');
const { buildProduct } = require('../helpers/product');
const { expectedRules, makeDirectory, selftests, strayFiles } = require('../helpers/selftests');

const directory = makeDirectory();
let source;
let product;
beforeAll(async () => {
  source = (await buildProduct())();
  product = EXECUTABLE ? executableProduct(directory) : source;
});
afterAll(() => rmSync(directory, { recursive: true }));

for (const { name, form, run } of selftests(directory)) {
  test(`${name} ${form}`, async () => {
    const { actual, expected } = await run(product);
    expect(actual).toEqual(expected);
  });
}

test('every input and repair has its expectation', () => {
  expect(strayFiles()).toEqual([]);
});

test('every rule is expected somewhere', () => {
  expect(new Set(expectedRules())).toEqual(new Set(source.RULE_NAMES));
});
