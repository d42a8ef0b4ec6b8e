import Sqlite from 'libsql';
import { openService } from '../../packages/server/dist/service.js';
import { buyerOf, repeat } from './buyer.js';
import { alternate, median, ms, timed, times } from './figures.js';
import { atEnd, PUBLIC_URL, sqliteDatabase, startBackend, startGateway } from './processes.js';

const SIZES = [1_000_000, 100_000];

/** Copies one real paid checkout, with its key, event and delivery, under ids that sort before it. */
async function filledDatabase(gateway, size) {
  const url = sqliteDatabase();
  const backend = await startBackend(gateway, url);
  await buyerOf(backend).buy();
  await backend.stop();
  const database = new Sqlite(url.slice('file:'.length));
  const numbers = `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${size - 1})`;
  const id = (prefix) => `'${prefix}_' || printf('%043d', i)`;
  const one = (table) => `n, (select * from ${table} limit 1)`;
  database.exec(`
    pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -500000;
    ${numbers} insert into payflow_checkouts select ${id('chk')}, version, status, 'order-' || i, 0, null, replace(data, id, ${id('chk')}) from ${one('payflow_checkouts')};
    ${numbers} insert into payflow_keys select 'checkout:P' || lower(hex(randomblob(8))), ${id('chk')}, null from n;
    ${numbers} insert into payflow_events select ${id('evt')}, ${id('chk')}, type, body from ${one('payflow_events')};
    ${numbers} insert into payflow_deliveries select ${id('evt')}, 'webhook', 'delivered', 1, 0, null, null from n;
    pragma synchronous = full; pragma journal_mode = wal;
  `);
  database.close();
  return url;
}

const LISTS = ['', 'status=paid', 'status=failed', 'reference=order-777', 'needsAttention=true'];

export async function measure() {
  const gateway = await startGateway();
  const databases = [];
  for (const size of SIZES) databases.push(await filledDatabase(gateway, size));
  const row = async (name, rounds, contenders) => {
    const [large, small] = (await alternate(rounds, contenders)).map(median);
    return [
      `${name} with 1,000,000 stored`,
      ms(large),
      `100,000: ${ms(small)}`,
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
          await service.context.background.idle();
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
  const list = await row(
    'Five lists',
    200,
    buyers.map(
      ({ get }) =>
        () =>
          timed(async () => {
            for (const query of LISTS) await get(`/admin/checkouts?${query}`);
          }),
    ),
  );
  return [checkout, list, sweep, startUp];
}
