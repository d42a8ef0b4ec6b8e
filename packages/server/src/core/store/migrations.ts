import { Migrator, sql, type CreateIndexBuilder, type Kysely, type Migration } from 'kysely';
import type { Queries } from './schema.js';
import { searchMigration } from './search-migration.js';

async function createRecordTable(db: Kysely<unknown>, table: string): Promise<void> {
  await db.schema
    .createTable(table)
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('version', 'integer', (column) => column.notNull())
    .addColumn('status', 'text', (column) => column.notNull())
    .addColumn('reference', 'text')
    .addColumn('needs_attention', 'integer', (column) => column.notNull())
    .addColumn('due_at', 'bigint')
    .addColumn('data', 'text', (column) => column.notNull())
    .execute();
  const index = (name: string): CreateIndexBuilder =>
    db.schema.createIndex(`${table}_${name}`).on(table);
  await index('status').columns(['status', 'id']).execute();
  await index('reference')
    .columns(['reference', 'id'])
    .where('reference', 'is not', null)
    .execute();
  await index('attention').column('id').where(sql.ref('needs_attention'), '=', 1).execute();
  await index('due').column('due_at').where('due_at', 'is not', null).execute();
}

/** Applied in the order of their names. A released migration is never edited: add another. */
const MIGRATIONS: Record<string, Migration> = {
  '001_checkouts': {
    async up(db: Kysely<unknown>) {
      await createRecordTable(db, 'payflow_checkouts');
      await db.schema
        .createTable('payflow_keys')
        .addColumn('key', 'text', (column) => column.primaryKey())
        .addColumn('record_id', 'text', (column) => column.notNull())
        .execute();
    },
  },
  '002_events': {
    async up(db: Kysely<unknown>) {
      await db.schema
        .createTable('payflow_events')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('record_id', 'text', (column) => column.notNull())
        .addColumn('type', 'text', (column) => column.notNull())
        .addColumn('body', 'text', (column) => column.notNull())
        .execute();
      await db.schema
        .createIndex('payflow_events_record')
        .on('payflow_events')
        .column('record_id')
        .execute();
      await db.schema
        .createTable('payflow_receivers')
        .addColumn('name', 'text', (column) => column.primaryKey())
        .execute();
      await db.schema
        .createTable('payflow_deliveries')
        .addColumn('event_id', 'text', (column) => column.notNull())
        .addColumn('receiver', 'text', (column) => column.notNull())
        .addColumn('status', 'text', (column) => column.notNull())
        .addColumn('attempts', 'integer', (column) => column.notNull())
        .addColumn('started_at', 'bigint')
        .addColumn('due_at', 'bigint')
        .addColumn('last_error', 'text')
        .addPrimaryKeyConstraint('payflow_deliveries_key', ['event_id', 'receiver'])
        .execute();
      await db.schema
        .createIndex('payflow_deliveries_due')
        .on('payflow_deliveries')
        .columns(['receiver', 'due_at'])
        .where('due_at', 'is not', null)
        .execute();
    },
  },
  '003_after_the_sale': {
    async up(db: Kysely<unknown>) {
      await createRecordTable(db, 'payflow_agreements');
      await createRecordTable(db, 'payflow_profiles');
      await db.schema.alterTable('payflow_keys').addColumn('answer', 'text').execute();
      await db.schema
        .createIndex('payflow_events_type')
        .on('payflow_events')
        .columns(['type', 'id'])
        .execute();
      await db.schema
        .createIndex('payflow_deliveries_open')
        .on('payflow_deliveries')
        .columns(['status', 'event_id'])
        .where('status', '<>', 'delivered')
        .execute();
    },
  },
  '004_origins': {
    async up(db: Kysely<unknown>) {
      for (const table of ['checkouts', 'agreements', 'profiles', 'events'])
        await db.schema.alterTable(`payflow_${table}`).addColumn('env', 'text').execute();
      await db.schema
        .createTable('payflow_origins')
        .addColumn('name', 'text', (column) => column.primaryKey())
        .addColumn('gateway', 'text', (column) => column.notNull())
        .addColumn('env', 'text', (column) => column.notNull())
        .addColumn('account', 'text', (column) => column.notNull())
        .execute();
      // Format 1 set no deadline for the end of a hold. The sweep works each one out.
      await sql`
        update payflow_checkouts set due_at = 0 where status in ('authorized', 'ordered', 'reversed')
      `.execute(db);
    },
  },
  '005_notifications': {
    async up(db: Kysely<unknown>) {
      await db.schema
        .createTable('payflow_strays')
        .addColumn('ppref', 'text', (column) => column.notNull())
        .addColumn('fingerprint', 'text', (column) => column.notNull())
        .addColumn('news', 'text', (column) => column.notNull())
        .addColumn('received_at', 'bigint', (column) => column.notNull())
        .addPrimaryKeyConstraint('payflow_strays_key', ['ppref', 'fingerprint'])
        .execute();
      // A profile can be found by its agreement, which is all that its payments' notifications name.
      const { rows } = await sql<{
        id: string;
        data: string;
      }>`select id, data from payflow_profiles`.execute(db);
      for (const { id, data } of rows) {
        const baid = /"agreementId":"([\w-]+)"/.exec(data)?.[1];
        if (!baid) continue;
        await sql`
          insert into payflow_keys (key, record_id) values (${`profile:${baid}`}, ${id}) on conflict do nothing
        `.execute(db);
      }
    },
  },
  '006_stock_and_books': {
    async up(db: Kysely<unknown>) {
      await db.schema
        .createTable('payflow_stock')
        .addColumn('env', 'text', (column) => column.notNull())
        .addColumn('sku', 'text', (column) => column.notNull())
        .addColumn('sold', 'integer', (column) => column.notNull())
        .addPrimaryKeyConstraint('payflow_stock_key', ['env', 'sku'])
        .execute();
      await db.schema
        .createTable('payflow_movements')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('at', 'bigint', (column) => column.notNull())
        .addColumn('env', 'text')
        .addColumn('record_id', 'text', (column) => column.notNull())
        .addColumn('source', 'text', (column) => column.notNull())
        .addColumn('type', 'text', (column) => column.notNull())
        .addColumn('currency', 'text', (column) => column.notNull())
        .addColumn('gross', 'bigint', (column) => column.notNull())
        .addColumn('fee', 'bigint', (column) => column.notNull())
        .execute();
      // `indexOldRows` fills these in, since only the records' own code can read their rows.
      for (const table of ['payflow_checkouts', 'payflow_agreements', 'payflow_profiles']) {
        await db.schema.alterTable(table).addColumn('indexed', 'integer').execute();
        await db.schema
          .createIndex(`${table}_unindexed`)
          .on(table)
          .column('id')
          .where(sql.ref('indexed'), 'is', null)
          .execute();
      }
      for (const [name, type] of [
        ['invoice_number', 'text'],
        ['email', 'text'],
        ['disputed', 'integer'],
        ['to_ship', 'integer'],
        ['hold_ends_at', 'bigint'],
      ] as const) {
        await db.schema.alterTable('payflow_checkouts').addColumn(name, type).execute();
        await db.schema
          .createIndex(`payflow_checkouts_${name}`)
          .on('payflow_checkouts')
          .columns(type === 'text' ? [name, 'id'] : ['id'])
          .where(sql.ref(name), 'is not', null)
          .execute();
      }
    },
  },
  '007_open_deliveries_by_receiver': {
    async up(db: Kysely<unknown>) {
      // A receiver that was removed goes on collecting deliveries, which must not hide the others'.
      await db.schema.dropIndex('payflow_deliveries_open').execute();
      await db.schema
        .createIndex('payflow_deliveries_open')
        .on('payflow_deliveries')
        .columns(['status', 'receiver', 'event_id'])
        .where('status', '<>', 'delivered')
        .execute();
    },
  },
  '008_counts': {
    async up(db: Kysely<unknown>) {
      await db.schema
        .createTable('payflow_counts')
        .addColumn('env', 'text', (column) => column.notNull())
        .addColumn('key', 'text', (column) => column.notNull())
        .addColumn('taken', 'integer', (column) => column.notNull())
        .addPrimaryKeyConstraint('payflow_counts_key', ['env', 'key'])
        .execute();
      await sql`
        insert into payflow_counts (env, key, taken) select env, 'sku:' || sku, sold from payflow_stock
      `.execute(db);
      await db.schema.dropTable('payflow_stock').execute();
    },
  },
  '009_recheck_rest_disputes': {
    async up(db: Kysely<unknown>) {
      // Format 2 could get these records wrong. The sweep reads each from PayPal again.
      await sql`
        update payflow_checkouts set due_at = 0
        where data like '%"gateway":"rest"%' and (
          data like '%"status":"disputed"%' or data like '%"status":"reversed"%'
          or data like '%"status":"refund_pending"%'
        )
      `.execute(db);
    },
  },
  '010_search': searchMigration,
  '011_desk_sessions': {
    async up(db: Kysely<unknown>) {
      await db.schema
        .createTable('payflow_desk_sign_outs')
        .addColumn('session_id', 'text', (column) => column.primaryKey())
        .addColumn('expires_at', 'bigint', (column) => column.notNull())
        .execute();
    },
  },
  '012_to_do': {
    async up(db: Kysely<unknown>) {
      for (const table of ['payflow_checkouts', 'payflow_agreements', 'payflow_profiles']) {
        await db.schema.alterTable(table).addColumn('has_alerts', 'integer').execute();
        await db.schema
          .createIndex(`${table}_has_alerts`)
          .on(table)
          .column('id')
          .where(sql.ref('has_alerts'), 'is not', null)
          .execute();
      }
      // Marks every row that could have an alert. `flagOldAlerts` then applies the rules to them.
      await sql`
        update payflow_checkouts set has_alerts = 0
        where status in ('authorized', 'ordered', 'reversed')
          or data like '%"status":"failed"%' or data like '%"type":"void"%'
      `.execute(db);
      await sql`update payflow_profiles set has_alerts = 0`.execute(db);
      // The sweep works out when to warn of each authorization's end.
      await sql`
        update payflow_checkouts set due_at = 0 where status in ('authorized', 'ordered')
      `.execute(db);
    },
  },
};

export async function migrate(db: Queries): Promise<void> {
  const { error } = await new Migrator({
    db,
    provider: { getMigrations: () => Promise.resolve(MIGRATIONS) },
    migrationTableName: 'payflow_migrations',
    migrationLockTableName: 'payflow_migration_lock',
  }).migrateToLatest();
  if (!(error instanceof Error)) return;
  if (/previously executed migration .* is missing/.test(error.message)) {
    throw new Error('it was written by a newer payflow-checkout. Upgrade this one', {
      cause: error,
    });
  }
  throw error;
}
