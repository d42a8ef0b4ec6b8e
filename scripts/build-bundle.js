// Bundles the server and the simulator. Node spends longer on finding and linking a module than on
// compiling it, so a few chunks start much sooner than hundreds of files.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build, normalizePath } from 'vite';
import { root } from './commands.js';

const server = join(root, 'packages', 'server', 'src');
const simulator = join(root, 'packages', 'simulator', 'src');

/** Each is built to its own path in dist/, where its declarations are too. */
const ENTRIES = [
  'index',
  'core/gateway/payflow/client/index',
  'cli/main',
  // Not exported: tests and benchmarks of the built code import these.
  'service',
  'core/log',
  'cli/http-server',
  'shop/sheets/live-sheets',
];

/**
 * These cost a start the most for their size. They remain dependencies because our declarations name
 * their types. The others stay outside, where a user can update them and a tracer can wrap them.
 */
const BUNDLED_LIBRARIES = ['kysely', 'express-rate-limit'];

/**
 * In order, each chunk takes the modules that match and all that they import, unless an earlier
 * chunk has them. The bundler splits the rest by who needs it.
 */
const CHUNKS = {
  kysely: /node_modules\/kysely\//,
  // These load no library, so `--help` can have them.
  'core-basics':
    /src\/core\/(package-files|errors|time|time-zone|money|ids|urls|text-file|merchant-account|orders\/option-texts|checkouts\/(record\/transitions|views\/page-reference))\.ts$/,
  'core-payflow-client': /src\/core\/gateway\/payflow\/client\//,
  // All that the thread needs of the core to read a sheet.
  'core-orders': /src\/core\/orders\/(order|written-amounts)\.ts$/,
  'core-settings': /src\/core\/settings\.ts$/,
  // All that a command needs to open the database, and so nothing of Express.
  'core-payments': /src\/core\/(open|merchant\/(api|period))\.ts$/,
  'core-http': /src\/core\/service\.ts$/,
  simulator: /simulator\/src\/index\.ts$/,
};

/**
 * Names any other chunk after its main module, as in chunks/shop-desk-routes.js.
 * @param {import('vite').Rolldown.PreRenderedChunk} chunk
 */
function fileNameOf({ name, facadeModuleId, moduleIds }) {
  const path = relative(server, facadeModuleId ?? moduleIds.at(-1) ?? '');
  if (name in CHUNKS || path.startsWith('..')) return `chunks/${name}.js`;
  return `chunks/${path.replace(/\.ts$/, '').replaceAll(/[\\/]/g, '-')}.js`;
}

/** @param {string} folder */
export async function buildBundle(folder) {
  const { dependencies } = JSON.parse(readFileSync(join(server, '..', 'package.json'), 'utf8'));
  const external = Object.keys(dependencies).filter((name) => !BUNDLED_LIBRARIES.includes(name));
  await build({
    configFile: false,
    root: join(server, '..'),
    logLevel: 'warn',
    resolve: { alias: { '#simulator': simulator } },
    ssr: { noExternal: true, external },
    build: {
      ssr: true,
      target: 'node20.19',
      outDir: folder,
      emptyOutDir: false,
      minify: false,
      sourcemap: true,
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      rolldownOptions: {
        input: {
          ...Object.fromEntries(ENTRIES.map((name) => [name, join(server, `${name}.ts`)])),
          // Where core/package-files.ts looks for it.
          'chunks/reading-thread': join(server, 'shop', 'sheets', 'reading-thread.ts'),
          'simulator/index': join(simulator, 'index.ts'),
          'simulator/credentials': join(simulator, 'credentials.ts'),
        },
        // Otherwise an entry point may also export what other chunks need from it.
        preserveEntrySignatures: 'strict',
        // So an import of core/index.ts loads only the modules whose names it uses.
        treeshake: { moduleSideEffects: false },
        output: {
          codeSplitting: {
            groups: Object.entries(CHUNKS).map(([name, pattern]) => ({
              name,
              test: (id) => pattern.test(normalizePath(id)),
            })),
          },
          chunkFileNames: fileNameOf,
          minifyInternalExports: false,
          // A stack trace shows the source's name even where two modules of a chunk use the same.
          keepNames: true,
          comments: false,
        },
      },
    },
  });
}
