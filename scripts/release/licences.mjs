// The licences of all that the executable holds, as one text.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const RULE = '='.repeat(78);

const read = (...parts) => readFileSync(join(...parts), 'utf8');
const section = (title, text) => `${RULE}\n${title}\n${RULE}\n\n${text.trim()}\n`;

/** `runtime` is the directory in which runtime/package.json is installed. */
export function licences(runtime, bunVersion) {
  const { packages } = JSON.parse(read('package-lock.json'));
  const held = Object.entries(packages).filter(([, { dev, optional }]) => !dev && !optional);
  const bunPage = read(runtime, 'node_modules/bun-types/docs/project/license.mdx');
  const bunSource = `Its source and full licences: https://github.com/oven-sh/bun/tree/bun-v${bunVersion}`;
  return [
    ...held.map(([directory]) => packageSection(directory || '.')),
    section(`Bun ${bunVersion}`, `${bunSource}\n${bunPage.replace(/^---\n[^]*?\n---\n/, '')}`),
  ].join('\n');
}

function packageSection(directory) {
  const { name, version, license, homepage, repository } = JSON.parse(
    read(directory, 'package.json'),
  );
  const files = readdirSync(directory).filter((file) =>
    /^(?:licen[cs]e|thirdpartynotices)/i.test(file),
  );
  const text = files.map((file) => read(directory, file)).join('\n');
  const source = homepage ?? repository?.url ?? repository;
  return section(`${name} ${version} (${license})`, text || `It comes with no text; see ${source}`);
}
