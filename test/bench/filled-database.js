import Sqlite from 'libsql';
import { buyerOf } from './buyer.js';
import { sqliteDatabase, startBackend } from './processes.js';

export const YEAR = 365 * 24 * 3600 * 1000;

/** SQL for the time in an id. */
export const base36 = (number) =>
  Array.from(
    { length: 9 },
    (_, place) =>
      `substr('0123456789abcdefghijklmnopqrstuvwxyz', cast(${number} / ${36 ** (8 - place)} % 36 + 1 as integer), 1)`,
  ).join(' || ');

/** Copies one real paid checkout, with all its rows, evenly over the past year. The latest 20 are still to ship. */
export async function filledDatabase(gateway, size) {
  const url = sqliteDatabase();
  const backend = await startBackend(gateway, url);
  await buyerOf(backend).buy();
  await backend.stop();
  const database = new Sqlite(url.slice('file:'.length));
  const copy = (table, changes) => {
    const names = database.prepare(`select name from pragma_table_info('${table}')`).all();
    const columns = names.map(({ name }) => changes[name] ?? `one.${name}`);
    database.exec(
      `insert into ${table} select ${columns} from n, (select * from ${table} limit 1) one`,
    );
  };
  const id = (prefix) => `'${prefix}_' || n.suffix`;
  database.exec(`
    pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -500000;
    create temp table n as
      with recursive numbers(i, at) as (
        select 1, ${Date.now() - YEAR} union all
        select i + 1, at + ${Math.floor(YEAR / size)} from numbers where i < ${size - 1}
      )
      select i, at, ${base36('at')} || printf('%034d', i) as suffix from numbers;
  `);
  copy('payflow_checkouts', {
    id: id('chk'),
    reference: "'order-' || i",
    invoice_number: "printf('%09d', i)",
    email: "'buyer' || i || '@example.com'",
    pnrefs: `'["#p' || i || '"]'`,
    to_ship: `case when i > ${size - 20} then 1 end`,
    data: `replace(data, id, ${id('chk')})`,
  });
  copy('payflow_keys', { key: "'checkout:P' || lower(hex(randomblob(8)))", record_id: id('chk') });
  copy('payflow_movements', { id: id('mov'), at: 'n.at', record_id: id('chk') });
  copy('payflow_events', { id: id('evt'), record_id: id('chk') });
  copy('payflow_deliveries', { event_id: id('evt'), status: "'delivered'", due_at: 'null' });
  database.exec('pragma synchronous = full; pragma journal_mode = wal');
  database.close();
  return url;
}
