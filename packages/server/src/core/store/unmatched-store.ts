import type { Database } from './schema.js';

/**
 * Notifications about a transaction that no record has. One may arrive before the message that
 * links the transaction to a record, so each is kept for a few days.
 */
export class UnmatchedStore {
  constructor(private readonly database: Database) {}

  async keep(pprefs: string[], fingerprint: string, json: string, now: number): Promise<void> {
    const rows = pprefs.map((ppref) => ({ ppref, fingerprint, news: json, received_at: now }));
    await this.database.write((transaction) =>
      transaction
        .insertInto('payflow_strays')
        .values(rows)
        .onConflict((conflict) => conflict.doNothing())
        .execute(),
    );
  }

  /** Oldest first. */
  async naming(ppref: string): Promise<string[]> {
    const rows = await this.database.queries
      .selectFrom('payflow_strays')
      .select('news')
      .where('ppref', '=', ppref)
      .orderBy('received_at')
      .execute();
    return rows.map((row) => row.news);
  }

  async purge(before: number): Promise<void> {
    const old = this.database.queries
      .selectFrom('payflow_strays')
      .select('ppref')
      .where('received_at', '<', before);
    if (!(await old.limit(1).executeTakeFirst())) return;
    await this.database.write((transaction) =>
      transaction.deleteFrom('payflow_strays').where('received_at', '<', before).execute(),
    );
  }
}
