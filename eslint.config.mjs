import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['**/dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ['error', 'multi-line'] } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['tests/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**/*.ts', 'editors/*/src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // What would add milliseconds to every start is required where it is first needed.
      '@typescript-eslint/no-require-imports': [
        'error',
        { allow: ['^[^.]', '^\\./(help|lsp)\\.js$'] },
      ],
      // Character codes are numbers, and `Char` only names some of them.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
);
