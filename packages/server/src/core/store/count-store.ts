import { sql } from 'kysely';
import type { Database, Queries } from './schema.js';
import type { Scope } from './scope.js';

export interface CountChange {
  key: string;
  /** Added to the count. It is negative where a claim is given back. */
  change: number;
  /** The commit fails if the count would pass this. */
  limit?: number;
}

export class LimitReachedError extends Error {}

export async function changeCounts(
  transaction: Queries,
  { env }: Scope,
  changes: CountChange[],
): Promise<void> {
  // In one order, so that two payments with the same keys cannot deadlock.
  for (const { key, change, limit } of changes.toSorted((a, b) => (a.key < b.key ? -1 : 1))) {
    const { taken } = await transaction
      .insertInto('payflow_counts')
      .values({ env, key, taken: change })
      .onConflict((conflict) =>
        conflict
          .columns(['env', 'key'])
          .doUpdateSet({ taken: sql`payflow_counts.taken + ${change}` }),
      )
      .returning('taken')
      .executeTakeFirstOrThrow();
    if (limit !== undefined && taken > limit) throw new LimitReachedError();
  }
}

/** Reads how much of each counted claim is taken. A count changes only in its checkout's commit. */
export class CountStore {
  constructor(
    private readonly database: Database,
    private readonly scope: Scope,
  ) {}

  async all(): Promise<Map<string, number>> {
    const rows = await this.database.queries
      .selectFrom('payflow_counts')
      .select(['key', 'taken'])
      .where('env', '=', this.scope.env)
      .execute();
    return new Map(rows.map(({ key, taken }) => [key, taken]));
  }

  async get(key: string): Promise<number> {
    const row = await this.database.queries
      .selectFrom('payflow_counts')
      .select('taken')
      .where('env', '=', this.scope.env)
      .where('key', '=', key)
      .executeTakeFirst();
    return row?.taken ?? 0;
  }
}
