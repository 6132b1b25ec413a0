// The least that any linter in Node must do: read each file, and look at each byte once.
const { readFileSync } = require('node:fs');

let newlines = 0;
for (const path of process.argv.slice(2)) {
  const bytes = readFileSync(path);
  for (let index = 0; index < bytes.length; index++) if (bytes[index] === 10) newlines++;
}
process.exitCode = newlines > 0 ? 0 : 2;
