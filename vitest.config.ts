import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vitest/config';

/** These install from the npm registry, and take as long as half of the rest. */
const installs = ['test/packages/{git-install,tarballs,frameworks,paypal-sdk}.test.ts'];

const withPostgres = {
  extends: true as const,
  test: {
    name: 'postgres',
    include: [
      'test/server/**/*.test.ts',
      'test/faults/crash.test.ts',
      'test/released/databases.test.ts',
    ],
    exclude: [
      'test/server/{client-on-simulator,locked-database}.test.ts',
      // These are about HTTP or what the gateway is sent, and only store purchases as the others do.
      'test/server/{widget-files,languages,mounted,page-words,desk-session,desk-rules}.test.ts',
      'test/server/{order-on-the-wire,buyer-details,quoted-address}.test.ts',
      'test/server/rest/{connection,openapi}.test.ts',
    ],
    globalSetup: 'test/support/spare-schemas.ts',
    env: { TEST_ENGINE: 'postgres', TEST_GATEWAY: 'payflow' },
  },
};

/** What both gateways must do alike. These run once more, over REST. */
const onRest = {
  extends: true as const,
  test: {
    name: 'rest',
    include: [
      'test/server/{purchase,review,recovery,signed-orders,events}.test.ts',
      'test/server/{after-sale,balances,holds,disputes}.test.ts',
      'test/server/{alerts,preconditions,desk-rules}.test.ts',
      'test/server/{pay-links,receipts,quotes}.test.ts',
      'test/server/{rates,stock,export,metrics,sample-events}.test.ts',
      'test/browser/{journeys,desk-journeys}.test.ts',
    ],
    env: { TEST_ENGINE: 'sqlite', TEST_GATEWAY: 'rest' },
  },
};

const simulator = fileURLToPath(new URL('packages/simulator/src', import.meta.url));

/** The pauses between resends follow no clock that a test can move. Commands and fault runs keep them. */
const shortPauses: Plugin = {
  name: 'short-pauses',
  enforce: 'pre',
  resolveId: (id, importer = '') =>
    id === 'node:timers/promises' && /\/(client\/transport|rest\/sending)\.ts$/.test(importer)
      ? fileURLToPath(new URL('test/support/short-pauses.ts', import.meta.url))
      : undefined,
};

export default defineConfig({
  plugins: [shortPauses],
  // The server's package.json points these at the simulator's build, which tests do without.
  resolve: { alias: { '#simulator': simulator } },
  test: {
    // Generous, because these only catch a hang: no test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    // Many tests wait on a browser or a lease, so the default of one core spare would idle them all.
    maxWorkers: availableParallelism() + 1,
    // Files share their modules, since loading them for each would take a third of the run. So a
    // fixture registers no hook when it is imported, and no file mocks a module.
    isolate: false,
    // Otherwise each project would compile the same source again.
    experimental: { fsModuleCache: true },
    // The crash tests wait out one lease together.
    maxConcurrency: 10,
    projects: [
      {
        extends: true,
        test: {
          name: 'default',
          include: ['packages/{server,simulator,desk}/src/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: installs,
          env: { TEST_ENGINE: 'sqlite', TEST_GATEWAY: 'payflow' },
        },
      },
      onRest,
      { extends: true, test: { name: 'installs', include: installs } },
      ...(process.env.TEST_DATABASE_URL ? [withPostgres] : []),
    ],
  },
});
