// Draws the coloured output for one of the examples as docs/output.svg, the picture in the README.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const [LINE_HEIGHT, CHARACTER_WIDTH, MARGIN] = [19, 8.4, 16];
const [BACKGROUND, FOREGROUND] = ['#16181d', '#dcdfe4'];
/** What each of the terminal's style codes changes. */
const CODES = {
  1: { bold: true },
  2: { dim: true },
  22: { bold: false, dim: false },
  7: { inverse: true },
  27: { inverse: false },
  31: { colour: '#f0717a' },
  32: { colour: '#98c379' },
  35: { colour: '#c678dd' },
  39: { colour: FOREGROUND },
};

function drawLine(line, row) {
  const top = MARGIN + row * LINE_HEIGHT;
  const style = { colour: FOREGROUND };
  let column = 0;
  let shapes = '';
  for (const piece of line.split('\x1b')) {
    const [, code, text] = /^(?:\[(\d+)m)?(.*)/.exec(piece);
    Object.assign(style, CODES[code]);
    for (const [run] of text.matchAll(/ |[^ ]+(?: [^ ]+)*/g)) {
      if (run.trim() !== '') shapes += drawRun(run, column, top, style);
      column += run.length;
    }
  }
  return { shapes, columns: column };
}

function drawRun(text, column, top, { colour, bold, dim, inverse }) {
  const x = (MARGIN + column * CHARACTER_WIDTH).toFixed(1);
  const width = (text.length * CHARACTER_WIDTH).toFixed(1);
  const box = `<rect x="${x}" y="${top}" width="${width}" height="${LINE_HEIGHT - 1}" fill="${colour}"/>`;
  const look = `fill="${inverse ? BACKGROUND : colour}"${bold ? ' font-weight="bold"' : ''}${dim ? ' opacity="0.55"' : ''}`;
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `${inverse ? box : ''}<text x="${x}" y="${top + 14}" textLength="${width}" ${look}>${escaped}</text>\n`;
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const args = ['bin/chainlint.js', '--format=full', '--color=always', 'examples/t0001-widgets.sh'];
const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
const lines = `$ chainlint ${args.at(-1)}\n${stdout}${stderr}`.trimEnd().split('\n').map(drawLine);
const width = Math.ceil(
  2 * MARGIN + CHARACTER_WIDTH * Math.max(...lines.map(({ columns }) => columns)),
);
const height = 2 * MARGIN + LINE_HEIGHT * lines.length;
writeFileSync(
  'docs/output.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">
<rect width="${width}" height="${height}" rx="6" fill="${BACKGROUND}"/>
${lines.map(({ shapes }) => shapes).join('')}</svg>
`,
);
