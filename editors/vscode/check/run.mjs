// Builds the .vsix, installs it into a real VS Code, and uses it there through Chromium.
// usage: node run.mjs [SCREENSHOT.png]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { install, start } from './code-server.mjs';
import { sees, Workbench } from './workbench.mjs';

const SHARNESS = `#!/bin/sh
test_description='widgets'
. ./test-lib.sh

test_expect_success 'list all widgets' '
	# One line for each.
	for w in a b c
	do
		frob show --short $w "in full" || return 1
	done >actual
	test_cmp expect actual
'

test_expect_success 'a new widget' "
	frob add \\"new one\\"
	frob list | grep new
"

test_done
`;
const BATS = `#!/usr/bin/env bats

@test "a removed widget is gone" {
	frob remove a
	! frob show a
	frob check
}
`;
const FILES = {
  'widgets/t0001-widgets.sh': SHARNESS,
  'widgets/widgets.bats': BATS,
  'widgets/claimed.bats': BATS,
  // A Bats extension that claims one file, so that one run sees Bats with and without it.
  'bats/package.json': JSON.stringify({
    name: 'bats',
    publisher: 'chainlint',
    version: '1.0.0',
    engines: { vscode: '*' },
    files: ['package.json'],
    contributes: { languages: [{ id: 'bats', aliases: ['Bats'], filenames: ['claimed.bats'] }] },
  }),
  'widgets/shell.t': SHARNESS,
  'widgets/perl.t': `#!/usr/bin/perl\nprint <<'EOF';\n${SHARNESS}EOF\n`,
  'data/User/settings.json': JSON.stringify({
    'editor.codeActionsOnSave': { 'source.fixAll.chainlint': 'explicit' },
    'editor.minimap.enabled': false,
    'editor.tabSize': 4,
    'files.autoSave': 'off',
    'problems.showCurrentInStatus': false,
    'security.workspace.trust.banner': 'never',
    'security.workspace.trust.startupPrompt': 'never',
    'workbench.colorTheme': 'Default Dark Modern',
    'workbench.startupEditor': 'none',
  }),
};
/** What Dark Modern gives each. */
const COLOURS = {
  for: 'rgb(197, 134, 192)',
  frob: 'rgb(220, 220, 170)',
  '--short': 'rgb(212, 212, 212)',
  $w: 'rgb(156, 220, 254)',
  full: 'rgb(206, 145, 120)',
  One: 'rgb(106, 153, 85)',
};

async function check(page, read, screenshot) {
  const code = new Workbench(page);
  const problems = () => code.problems();
  const save = () => page.keyboard.press('Control+s');
  const seesColours = async () => {
    for (const [word, colour] of Object.entries(COLOURS)) {
      const line = word === 'for' ? 'for w' : word;
      await sees(`the colour of ${word} in a body`, () => code.colour(line, word), colour);
    }
  };
  const repaired = SHARNESS.replace('>actual\n', '>actual &&\n').replace('one\\"', '$& &&');

  await code.open('t0001-widgets.sh');
  const trust = () => code.texts('[id^="status.workspaceTrust"]');
  await sees('the workspace is not trusted', trust, ['Restricted Mode']);
  await code.command('View: Focus Problems (Errors, Warnings, Infos)');
  await sees('findings in a sharness script', problems, ['amp', 'amp']);
  await seesColours();
  await code.command('Explorer: Focus on Outline View');
  await sees('its tests in the outline', () => code.outline(), [
    'list all widgets',
    'a new widget',
  ]);

  await code.open('widgets.bats');
  await sees('a finding in a Bats file', problems, ['amp', 'amp', 'errexit']);
  await sees('Bats is shown as shell', () => code.language(), 'Shell Script');
  await sees('its test in the outline', () => code.outline(), ['a removed widget is gone']);
  await code.open('t0001-widgets.sh');
  await seesColours();
  if (screenshot) await page.screenshot({ path: screenshot });

  await code.quickFix('done >actual', 'Repair this amp finding');
  await sees('a quick fix', problems, ['amp', 'errexit']);
  await save();
  await sees('fix on save', () => read('t0001-widgets.sh'), repaired);
  await code.open('widgets.bats');
  await code.quickFix('! frob', 'Repair this errexit finding');
  await sees('a quick fix in Bats', problems, []);

  await code.open('perl.t');
  await code.open('shell.t');
  await sees('findings in a shell .t, and none in a Perl one', problems, ['amp', 'amp']);
  await sees('a shell .t is shown as shell', () => code.language(), 'Shell Script');
  await code.goToEndOf('done >actual');
  await page.keyboard.type(' &&');
  await sees('findings follow the typing', problems, ['amp']);
  await code.open('perl.t');
  await sees('a Perl .t stays Perl', () => code.language(), 'Perl');
  await code.open('claimed.bats');
  await sees('a finding beside a Bats extension', problems, ['amp', 'errexit']);
  await sees('which keeps its language', () => code.language(), 'Bats');
}

// npm runs a script in the package's directory, and says where it was called from.
const screenshot = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
const { vsix } = await import('../scripts/build.mjs');
const { createVSIX } = await import('@vscode/vsce');
const scratch = mkdtempSync(join(tmpdir(), 'chainlint-vscode-'));
let server, browser, page;
try {
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(scratch, name)), { recursive: true });
    writeFileSync(join(scratch, name), text);
  }
  browser = await install().chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const bats = join(scratch, 'bats.vsix');
  await createVSIX({
    cwd: join(scratch, 'bats'),
    packagePath: bats,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  server = await start(scratch, [vsix, bats]);
  page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
  const folder = join(scratch, 'widgets');
  await page.goto(`${server.url}?folder=${encodeURIComponent(folder)}`);
  await check(page, (name) => readFileSync(join(folder, name), 'utf8'), screenshot);
} catch (error) {
  console.error(`failed: ${error.message}`);
  process.exitCode = 1;
  if (screenshot) await page?.screenshot({ path: screenshot });
} finally {
  await browser?.close();
  await server?.stop();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
