import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import ts from 'typescript-eslint';

// A folder imports only from those before it. src/index.ts, the library, stands on all of them.
const layers = [
  ...['model', 'runtime', 'input', 'features', 'cascades', 'explain', 'statistics', 'campaign', 'generate'],
  ...['store', 'analysis', 'evaluate', 'publish', 'api', 'server', 'cli', 'web'],
];
const pure = ['model', 'features', 'cascades', 'explain', 'statistics', 'campaign'];

function importRule(layer) {
  const barred = layer === 'web' ? layers.slice(0, -1) : layers.slice(layers.indexOf(layer) + 1);
  // The page words estimates and readouts as the commands do, so the page may import those two files.
  const shared = layer === 'web' ? '(?!model/(estimates|readout-words)$)' : '';
  // The page has a folder named campaign of its own, one step away.
  const own = layer === 'web' ? '(?!\\.\\./campaign/)' : '';
  const patterns = [
    {
      regex: `^${own}(\\.\\./)+${shared}(${barred.join('|')})/`,
      message: `src/${layer} may not depend on this folder.`,
    },
  ];
  if (pure.includes(layer)) patterns.push({ regex: '^node:', message: `src/${layer} does no I/O.` });
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', '.proxi'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx'] })],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true, includeTypes: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['**/*.cjs'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: {
        __dirname: 'readonly',
        AbortController: 'readonly',
        console: 'readonly',
        process: 'readonly',
      },
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  layers.map(importRule),
);
