import type { StoredRow } from './record-store.js';
import type { CheckoutColumns, Database } from './schema.js';

const BATCH = 500;

/** Fills in the searched columns of the checkouts that an earlier release stored. It resumes if cut off. */
export async function indexOldCheckouts(
  database: Database,
  read: (row: StoredRow) => CheckoutColumns,
): Promise<void> {
  const columnsOf = (row: StoredRow): CheckoutColumns => {
    try {
      const columns = read(row);
      return { ...columns, invoice_number: columns.invoice_number ?? '' };
    } catch {
      // Whoever reads this row will name it. It must not stop the start.
      return { invoice_number: '' };
    }
  };
  for (;;) {
    const rows = await database.queries
      .selectFrom('payflow_checkouts')
      .select(['id', 'version', 'data'])
      .where('invoice_number', 'is', null)
      .limit(BATCH)
      .execute();
    if (rows.length === 0) return;
    await database.write(async (transaction) => {
      for (const row of rows.toSorted((a, b) => (a.id < b.id ? -1 : 1))) {
        await transaction
          .updateTable('payflow_checkouts')
          .set(columnsOf(row))
          .where('id', '=', row.id)
          .where('version', '=', row.version)
          .execute();
      }
    });
  }
}
