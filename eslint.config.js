import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/*.fixture.ts', 'test/**'];

/** The folders of the server that each folder may import. Imports point one way. */
const layers = {
  http: ['merchant', 'payments', 'orders'],
  merchant: ['payments', 'orders', 'store'],
  payments: ['orders', 'store', 'events', 'payflow'],
  events: ['store'],
  orders: [],
  store: [],
  payflow: [],
};

const layerRules = Object.entries(layers).map(([folder, allowed]) => ({
  files: [`packages/server/src/${folder}/**`],
  ignores: tests,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          ...['cli', ...Object.keys(layers)]
            .filter((other) => other !== folder && !allowed.includes(other))
            .map((other) => `../**/${other}/*`),
          ...(['payments', 'merchant'].includes(folder) ? ['express', 'kysely'] : []),
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['**/dist/'] },
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    // Tests carry no annotations, and the scripts that run before an install are typed by JSDoc.
    files: [...tests, '**/*.js'],
    extends: [tseslint.configs.disableTypeChecked],
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  {
    // React and Vue are not installed here. test/packages/frameworks.test.ts compiles these.
    files: ['packages/widget/types/**'],
    extends: [tseslint.configs.disableTypeChecked],
  },
  {
    // The simulator shares no code with the client, so that it cannot share its mistakes.
    files: ['packages/simulator/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            '../**/server/**',
            '../**/widget/**',
            '@payflow-checkout/*',
            'payflow-checkout',
          ],
        },
      ],
    },
  },
  layerRules,
);
