import { openService } from '../../packages/server/dist/service.js';
import { buyerOf, repeat } from './buyer.js';
import { alternate, median, ms, timed, times } from './figures.js';
import { filledDatabase } from './filled-database.js';
import { API_KEY, atEnd, PUBLIC_URL, startBackend, startGateway } from './processes.js';

const SIZES = [1_000_000, 100_000];

const LISTS = ['', 'status=paid', 'status=failed', 'reference=order-777', 'needsAttention=true'];

/** What the desk asks for when it opens. */
const FIRST_SCREEN = [
  ...[
    'needsAttention=true',
    'hasAlerts=true',
    'disputed=true',
    'toShip=true',
    'holdEndsBefore=2999-01-01',
  ].map((filter) => `checkouts?env=simulator&${filter}`),
  'agreements?env=simulator&needsAttention=true',
  'profiles?env=simulator&needsAttention=true',
  'profiles?env=simulator&hasAlerts=true',
  'events?delivery=failed',
  'takings.json',
];

const SEARCHES = ['buyer777@example.com', '000-000-777', 'order-777', 'nothing'].map(
  (text) => `checkouts?search=${text}`,
);

/** The server's greatest resident memory, in megabytes, once it has exported every row. */
async function exportMemory(gateway, url, size) {
  const backend = await startBackend(gateway, url, { probed: true });
  const headers = { authorization: `Bearer ${API_KEY}` };
  let lines = 0;
  for await (const bytes of (await fetch(`${backend.url}/admin/export.csv`, { headers })).body)
    for (const byte of bytes) if (byte === 10) lines += 1;
  if (lines <= size) throw new Error(`The export of ${size} checkouts has ${lines} lines`);
  const { peakRss } = await backend.ask();
  await backend.stop();
  return peakRss / 2 ** 20;
}

export async function measure() {
  const gateway = await startGateway();
  const databases = [];
  for (const size of SIZES) databases.push(await filledDatabase(gateway, size));
  const row = async (name, rounds, contenders, format = ms) => {
    const [large, small] = (await alternate(rounds, contenders)).map(median);
    return [
      `${name} with 1,000,000 stored`,
      format(large),
      `100,000: ${format(small)}`,
      times(large, small),
      'At most 1.2×',
    ];
  };

  const startUp = await row(
    'Start-up',
    9,
    databases.map((url) => async () => {
      let backend;
      const elapsed = await timed(async () => (backend = await startBackend(gateway, url)));
      await backend.stop();
      return elapsed;
    }),
  );

  const services = [];
  for (const databaseUrl of databases) {
    const webhook = {
      webhookUrl: `${gateway.url}/webhook`,
      webhookSecret: `whsec_${'A'.repeat(32)}`,
    };
    services.push(
      await openService({
        env: 'simulator',
        gatewayUrl: gateway.url,
        publicUrl: PUBLIC_URL,
        databaseUrl,
        ...webhook,
      }),
    );
    atEnd(services.at(-1).close);
  }
  const sweep = await row(
    'Sweep and purge',
    500,
    services.map(
      (service) => () =>
        timed(async () => {
          await service.sweep();
          await service.purge();
          await service.core.background.idle();
        }),
    ),
  );

  const buyers = [];
  for (const url of databases) buyers.push(buyerOf(await startBackend(gateway, url)));
  for (const { buy } of buyers) await repeat(500, 8, buy);
  const checkout = await row(
    'A checkout',
    500,
    buyers.map(
      ({ buy }) =>
        () =>
          timed(buy),
    ),
  );
  const asking = (paths) =>
    buyers.map(
      ({ get }) =>
        () =>
          timed(async () => {
            for (const path of paths) await get(`/admin/${path}`);
          }),
    );
  const lists = await row('Five lists', 200, asking(LISTS.map((query) => `checkouts?${query}`)));
  const opening = await row(
    "The desk's first screen, once after a start,",
    1,
    asking(FIRST_SCREEN),
  );
  const desk = await row("The desk's first screen", 200, asking(FIRST_SCREEN));
  const searches = await row('Four searches', 200, asking(SEARCHES));
  const exports = await row(
    "The export's memory",
    1,
    databases.map((url, index) => () => exportMemory(gateway, url, SIZES[index])),
    (value) => `${Math.round(value)} MB`,
  );
  return [checkout, lists, opening, desk, searches, exports, sweep, startUp];
}
