import { insertMovements, type Movement } from './movement-store.js';
import type { CheckoutColumns, Database, RecordTable, StoredRow } from './schema.js';

const BATCH = 500;

export interface Indexed {
  columns?: Partial<CheckoutColumns>;
  movements: Movement[];
}

/**
 * Gives the rows that an earlier release stored their searched columns and their movements of money.
 * It resumes if it is cut off, and of two servers that start together one does each row.
 */
export async function indexOldRows(
  database: Database,
  table: RecordTable,
  read: (row: StoredRow) => Indexed,
): Promise<void> {
  await fillIn(database, table, 'indexed', read);
  if (table !== 'payflow_checkouts') return;
  // By now every row's money is in the books. One that cannot be read gets no words.
  await fillIn(database, table, 'name_words', (row) => ({
    columns: read(row).columns ?? { name_words: '[]' },
    movements: [],
  }));
}

/** Goes through the rows in which the column `missing` is null. */
async function fillIn(
  database: Database,
  table: RecordTable,
  missing: 'indexed' | 'name_words',
  read: (row: StoredRow) => Indexed,
): Promise<void> {
  for (;;) {
    const rows = await database.queries
      .selectFrom(table)
      .select(['id', 'version', 'data'])
      .where(missing, 'is', null)
      .orderBy('id')
      .limit(BATCH)
      .execute();
    if (rows.length === 0) return;
    await database.write(async (transaction) => {
      for (const row of rows) {
        const { columns, movements } = read(row);
        const { numUpdatedRows } = await transaction
          .updateTable(table)
          .set({ ...columns, indexed: 1 })
          .where('id', '=', row.id)
          .where('version', '=', row.version)
          .where(missing, 'is', null)
          .executeTakeFirstOrThrow();
        if (numUpdatedRows > 0n) await insertMovements(transaction, movements);
      }
    });
  }
}

/** Works out `has_alerts` for the rows that a migration marked with 0. */
export async function flagOldAlerts(
  database: Database,
  table: RecordTable,
  flagOf: (row: StoredRow) => 1 | null,
): Promise<void> {
  for (let after = ''; ;) {
    const rows = await database.queries
      .selectFrom(table)
      .select(['id', 'version', 'data'])
      .where('has_alerts', 'is not', null)
      .where('has_alerts', '=', 0)
      .where('id', '>', after)
      .orderBy('id')
      .limit(BATCH)
      .execute();
    if (rows.length === 0) return;
    await database.write(async (transaction) => {
      for (const row of rows) {
        await transaction
          .updateTable(table)
          .set({ has_alerts: flagOf(row) })
          .where('id', '=', row.id)
          .where('version', '=', row.version)
          .execute();
      }
    });
    after = rows.at(-1)?.id ?? after;
  }
}
