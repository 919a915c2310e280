import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of src/, from the top down. Each may import only those after it, and those on its own line. */
const LAYERS = [
  ['cli'],
  ['api'],
  ['cluster'],
  ['scheduler'],
  ['executor'],
  ['sources'],
  ['duckdb'],
  ['sql'],
  ['plan'],
  ['functions'],
  ['fs'],
  ['types'],
];

function importRules(folder, above) {
  const upward = {
    regex: `^(\\.\\./)+(${[...above, 'index\\.js$'].join('/|')})`,
    message: 'Imports point down the layers.',
  };
  const engine = { group: ['@duckdb/*'], message: 'Only src/duckdb talks to DuckDB.' };
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: folder === 'duckdb' ? [upward] : [upward, engine] }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '.tap', '.bench-data'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      // Spark's rules for text are full of control characters.
      'no-control-regex': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
      // Overloads that mirror PySpark's read better than one signature of unions.
      '@typescript-eslint/unified-signatures': 'off',
    },
  },
  {
    files: ['{src,bench,examples,scripts}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  LAYERS.flatMap((folders, level) => folders.map((folder) => importRules(folder, LAYERS.slice(0, level).flat()))),
);
