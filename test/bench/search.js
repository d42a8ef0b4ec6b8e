import { buyerOf } from './buyer.js';
import { alternate, median, ms, timed } from './figures.js';
import { fillWithNamedOrders } from './named-orders.js';
import { postgresDatabase, sqliteDatabase, startBackend, startGateway } from './processes.js';

const SIZE = 1_000_000;
const TARGET_MS = 100;

/** Each with the number of orders that its first page must have. */
const SEARCHES = [
  ['j', 50],
  ['john', 50],
  ['garcia', 50],
  ['john smith', 50],
  ['garcia mar', 50],
  ['j zweig', 3],
  ['james mary', 0],
  ['john.sm', 50],
  ['p777', 1],
  ['nobody', 0],
  ['j&status=refunded', 50],
  ['smith&status=refunded', 50],
  ['john&status=voided', 0],
  ['zweig&status=paid', 2],
  ['james mary&status=paid', 0],
];

/** The median time of each search, with the filters that the desk adds. */
async function timeSearches(gateway, url) {
  const backend = await startBackend(gateway, url);
  const { get } = buyerOf(backend);
  const ask = ([search, expected]) =>
    timed(async () => {
      const path = `/admin/checkouts?env=simulator&abandoned=false&find=${encodeURI(search)}`;
      const { length } = JSON.parse(await get(path)).data;
      if (length !== expected) throw new Error(`${search} found ${length} orders`);
    });
  const times = await alternate(
    9,
    SEARCHES.map((search) => () => ask(search)),
  );
  await backend.stop();
  return times.map(median);
}

export async function measure() {
  const gateway = await startGateway();
  const urls = [sqliteDatabase()];
  if (process.env.TEST_DATABASE_URL) urls.push(await postgresDatabase());
  for (const url of urls) await fillWithNamedOrders(gateway, url, SIZE);
  const engines = [];
  for (const url of urls) engines.push(await timeSearches(gateway, url));
  return SEARCHES.map(([search], index) => {
    const [sqlite, postgres] = engines.map((times) => times[index]);
    return [
      `\`find=${search}\` with 1,000,000 stored`,
      `SQLite: ${ms(sqlite)}`,
      postgres ? `PostgreSQL: ${ms(postgres)}` : 'Set TEST_DATABASE_URL for PostgreSQL',
      Math.max(sqlite, postgres ?? 0) < TARGET_MS ? 'Met' : 'Missed',
      `Under ${TARGET_MS} ms`,
    ];
  });
}
