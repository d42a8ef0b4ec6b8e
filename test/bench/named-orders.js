import Sqlite from 'libsql';
import pg from 'pg';
import { buyerOf } from './buyer.js';
import { base36, YEAR } from './filled-database.js';
import { startBackend } from './processes.js';

const SYLLABLES = 'ja be cor da el fi gu ha is jo ka li ma no ol pe ra sa tu wi'.split(' ');

/** Rows of `count` names, in which each of `common` has its share and the rest are made up. */
function names(count, common) {
  const all = Object.entries(common).flatMap(([name, share]) =>
    Array(Math.round(share * count)).fill(name),
  );
  const madeUp = (slot) => [1, 20, 400, 8000].map((n) => SYLLABLES[Math.floor(slot / n) % 20]);
  // A prime step through the slots spreads the common names out.
  return Array.from({ length: count }, (_, slot) => {
    const index = (slot * 7919) % count;
    return `(${slot}, '${all[index] ?? madeUp(index).join('')}')`;
  }).join();
}

/** For both engines. One order in 50 is refunded, one in 500 failed, and three old ones are Zweig's. */
const orders = (size) => `
  create temp table firsts (slot integer primary key, name text);
  create temp table lasts (slot integer primary key, name text);
  insert into firsts values ${names(1009, { john: 0.03, james: 0.03, mary: 0.03, maria: 0.02 })};
  insert into lasts values ${names(20011, { smith: 0.01, garcia: 0.005, johnson: 0.008 })};
  create temp table n as
    with recursive numbers(i, at) as (
      select 1, cast(${Date.now() - YEAR} as bigint) union all
      select i + 1, at + ${Math.floor(YEAR / size)} from numbers where i < ${size - 1}
    )
    select i, 'chk_' || ${base36('at')} || '${'0'.repeat(24)}' || (1000000000 + i) as id,
      case when i < 4 then 'john' else (select name from firsts where slot = i % 1009) end as given,
      case when i < 4 then 'zweig' else (select name from lasts where slot = i % 20011) end as family,
      case when i % 50 = 0 then 'refunded' when i % 500 = 1 then 'failed' else 'paid' end as status
    from numbers;
  insert into payflow_checkouts
    (id, version, status, env, reference, needs_attention, indexed, invoice_number, email,
      name_words, pnrefs, data)
    select n.id, version, n.status, env, 'order-' || i, 0, 1, substr('' || (1000000000 + i), 2),
      given || '.' || family || i || '@example.com',
      '["' || family || '","' || given || '"]', '["#p' || i || '"]', replace(data, one.id, n.id)
    from n, (select * from payflow_checkouts limit 1) one;
`;

async function fillPostgres(url, size) {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query(
    "select pg_get_constraintdef(oid) as key from pg_constraint where conrelid = 'payflow_words'::regclass and contype = 'p'",
  );
  // The triggers would take several times as long to write the same rows.
  await client.query(`
    set maintenance_work_mem = '500MB'; set jit = off;
    alter table payflow_checkouts set unlogged, disable trigger user;
    alter table payflow_words set unlogged, drop constraint payflow_words_pkey;
    ${orders(size)}
    insert into payflow_words
      select distinct_words.word, id, companions from n, lateral (values
        (family, '["' || family || '","' || given || '"]'),
        (nullif(given, family), '["' || family || '","' || given || '"]'),
        ('#p' || i, '')
      ) distinct_words (word, companions) where word is not null;
    alter table payflow_words add ${rows[0].key};
    alter table payflow_checkouts enable trigger user;
  `);
  await client.query('vacuum analyze payflow_checkouts, payflow_words');
  await client.end();
}

function fillSqlite(url, size) {
  const database = new Sqlite(url.slice('file:'.length));
  database.exec(`
    pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -1000000;
    ${orders(size)}
    pragma synchronous = full; pragma journal_mode = wal;
  `);
  database.close();
}

/** Fills an empty database with copies of one real paid checkout, under many buyers' names. */
export async function fillWithNamedOrders(gateway, url, size) {
  const backend = await startBackend(gateway, url);
  await buyerOf(backend).buy();
  await backend.stop();
  await (url.startsWith('file:') ? fillSqlite : fillPostgres)(url, size);
}
