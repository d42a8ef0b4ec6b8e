import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/*.fixture.ts', 'test/**'];

/** The core's folders, each of which may import only those after it. */
const layers = [
  'http',
  'merchant',
  'checkouts',
  'billing',
  'journal',
  'gateway',
  'orders',
  'events',
  'store',
];

/** What stands on the core. */
const aboveCore = ['**/shop/**', '**/cli/**', '**/shop-on-demand.js', '@payflow-checkout/*'];

/** These hold the rules about money, and know nothing of HTTP, SQL or any one gateway. */
const neutralLayers = ['merchant', 'checkouts', 'billing', 'journal'];

/** @param {string} folder */
const above = (folder) => layers.slice(0, layers.indexOf(folder)).map((other) => `**/${other}/*`);

const layerRules = layers.map((folder) => {
  const patterns = [
    ...above(folder),
    ...aboveCore,
    '../**/open.js',
    '../**/service.js',
    ...(neutralLayers.includes(folder) ? ['express', 'kysely', 'undici'] : []),
    ...(folder === 'gateway' ? [] : ['**/gateway/*/*']),
  ];
  return {
    files: [`packages/server/src/core/${folder}/**`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

/**
 * An `import()` from one of these folders, which `no-restricted-imports` does not see.
 * @param {string} folders
 */
const importOf = (folders) => `ImportExpression[source.value=/\\b(${folders})\\b/]`;

/** The simulator's folders, each of which may import only those after it. */
const simulatorLayers = ['controls', 'page', 'rest', 'ipn', 'payflow', 'traffic', 'paypal'];

/** The simulator shares no code with the client, so that it cannot share its mistakes. */
const otherPackages = [
  '../**/server/**',
  '../**/widget/**',
  '@payflow-checkout/*',
  'payflow-checkout',
];

const simulatorRules = [
  {
    files: ['packages/simulator/src/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: otherPackages }] },
  },
  ...simulatorLayers.map((folder, index) => {
    const above = simulatorLayers.slice(0, index).map((other) => `../**/${other}/*`);
    return {
      files: [`packages/simulator/src/${folder}/**`],
      ignores: tests,
      rules: { 'no-restricted-imports': ['error', { patterns: [...otherPackages, ...above] }] },
    };
  }),
];

export default defineConfig(
  { ignores: ['**/dist/', 'test/released/widget/'] },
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
    // No import circles, types included.
    files: ['packages/*/src/**'],
    ignores: tests,
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
      // Forbids `import('./x.js').Type`, which the rule above cannot follow.
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  {
    // The desk knows the server by its routes and types, and none of its code reaches a browser.
    files: ['packages/desk/src/**'],
    ignores: tests,
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ group: [...otherPackages, 'node:*'], allowTypeImports: true }] },
      ],
    },
  },
  simulatorRules,
  {
    files: ['packages/server/src/core/**'],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns: aboveCore }] },
  },
  {
    files: ['packages/server/src/core/*.ts'],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns: [...aboveCore, '../*'] }] },
  },
  layerRules,
  {
    files: ['packages/server/src/shop/**'],
    ignores: tests,
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '/core/(?!index\\.js$)',
              message: 'The shop reaches the core through core/index.ts.',
            },
            { regex: '/cli/|\\.\\./(service|shop-on-demand|index)\\.js$' },
          ],
        },
      ],
      'no-restricted-syntax': ['error', importOf('core|cli')],
    },
  },
  {
    files: ['packages/server/src/core/**'],
    ignores: tests,
    rules: { 'no-restricted-syntax': ['error', importOf('shop|cli')] },
  },
  {
    // The interface knows none of the gateways behind it.
    files: ['packages/server/src/core/gateway/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [...above('gateway'), ...aboveCore, './*/*'] },
      ],
    },
  },
  {
    // Nor may these get round their rules by `import()`.
    files: neutralLayers.map((folder) => `packages/server/src/core/${folder}/**`),
    rules: { 'no-restricted-syntax': ['error', 'ImportExpression'] },
  },
);
