import { createRequire } from 'node:module';
import { lint } from 'chainlint';

const BATS = '#!/usr/bin/env bats\n@test "title" {\n  ! frob bad\n  frob good\n}\n';
const SHARNESS = `test_expect_success 'title' '
	echo one >expect &&
	frob >actual
'
`;

for (const { message, related, ...finding } of [...lint(BATS), ...lint(SHARNESS)]) {
  console.log(JSON.stringify(finding), typeof message, related?.line);
}
const require = createRequire(import.meta.url);
console.log(require('chainlint/package.json').name);
console.log(require('chainlint/chainlint.schema.json').type);
