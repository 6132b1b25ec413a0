// Writes docs/rules.md from the text beside each rule.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { outputFiles } = buildSync({
  entryPoints: ['src/report/rule-help.ts'],
  bundle: true,
  format: 'esm',
  write: false,
});
const { rulesPage } = await import(
  `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
);
writeFileSync('docs/rules.md', rulesPage());
