// Text flows down this list, and imports point up it. docs/architecture.md says what each holds.
const LAYERS = ['support', 'lexer', 'harness', 'parser', 'model', 'repair', 'rules', 'lint', 'report', 'files', 'project', 'run', 'lsp', 'cli']; // prettier-ignore

module.exports = {
  forbidden: [
    { name: 'no-circle', severity: 'error', from: {}, to: { circular: true } },
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-only-what-is-above-it`,
      severity: 'error',
      from: { path: `^src/${layer}/` },
      to: { path: '^(src|editors)/', pathNot: `^src/(${LAYERS.slice(0, index + 1).join('|')})/` },
    })),
    {
      name: 'the-model-knows-no-framework',
      severity: 'error',
      from: { path: '^src/model/' },
      to: { path: '^src/harness/(bats|bats-assert|run|sharness)\\.ts$' },
    },
    {
      name: 'an-editor-imports-only-the-server',
      severity: 'error',
      from: { path: '^editors/' },
      to: { path: '^src/', pathNot: '^src/lsp/server\\.ts$' },
    },
    {
      name: 'every-folder-is-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^src/.+/', pathNot: `^src/(${LAYERS.join('|')})/` },
    },
  ],
  options: {
    includeOnly: '^(src|editors)/',
    exclude: 'node_modules',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
