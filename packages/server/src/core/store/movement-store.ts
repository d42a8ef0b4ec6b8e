import { sql, type RawBuilder } from 'kysely';
import { firstIdAt, newId } from '../ids.js';
import { QUARTER_HOUR } from '../time-zone.js';
import type { Database, MovementRow, Queries } from './schema.js';
import type { Scope } from './scope.js';

const PREFIX = 'mov';

/**
 * A movement to store. One with a `gross` of 0 adds no row: its fee goes to the first movement of
 * the same source from `at` on.
 */
export type Movement = Omit<MovementRow, 'id'>;

export type QuarterHourTotal = Pick<MovementRow, 'currency' | 'type' | 'gross'> & {
  /** When the quarter of an hour began. */
  start: number;
  count: number;
};

export const rowOfMovement = (movement: Movement): MovementRow => ({
  id: newId(PREFIX, movement.at),
  ...movement,
});

export async function insertMovements(transaction: Queries, movements: Movement[]): Promise<void> {
  for (const movement of movements) {
    if (movement.gross !== 0) {
      await transaction.insertInto('payflow_movements').values(rowOfMovement(movement)).execute();
      continue;
    }
    const first = transaction
      .selectFrom('payflow_movements')
      .select('id')
      .where('id', '>=', firstIdAt(PREFIX, movement.at))
      .where('source', '=', movement.source)
      .orderBy('id')
      .limit(1);
    await transaction
      .updateTable('payflow_movements')
      .set({ fee: sql`fee + ${movement.fee}` })
      .where('id', '=', first)
      .execute();
  }
}

/** Reads this environment's movements of money. They are written only with a record, in its commit. */
export class MovementStore {
  constructor(
    private readonly database: Database,
    private readonly scope: Scope,
  ) {}

  /** Oldest first, each with the stored record that it belongs to. `after` is the id of a movement. */
  list(
    from: number,
    before: number,
    after: string,
    limit: number,
  ): Promise<(MovementRow & { data: string | null })[]> {
    return this.database.queries
      .selectFrom('payflow_movements as movement')
      .leftJoin('payflow_checkouts as checkout', 'checkout.id', 'record_id')
      .leftJoin('payflow_profiles as profile', 'profile.id', 'record_id')
      .selectAll('movement')
      .select(({ fn }) => fn.coalesce('checkout.data', 'profile.data').as('data'))
      .where('movement.id', '>', after || firstIdAt(PREFIX, from))
      .where('movement.id', '<', firstIdAt(PREFIX, before))
      .where(this.#isOurs('movement.env'))
      .orderBy('movement.id')
      .limit(limit)
      .execute();
  }

  async totalsByQuarterHour(from: number, before: number): Promise<QuarterHourTotal[]> {
    const start = sql<number>`at - at % ${sql.lit(QUARTER_HOUR)}`;
    const rows = await this.database.queries
      .selectFrom('payflow_movements')
      .select(({ fn }) => [
        start.as('start'),
        'currency',
        'type',
        fn.sum('gross').as('gross'),
        fn.countAll().as('count'),
      ])
      .where('id', '>=', firstIdAt(PREFIX, from))
      .where('id', '<', firstIdAt(PREFIX, before))
      .where(this.#isOurs('env'))
      .groupBy([start, 'currency', 'type'])
      .execute();
    // PostgreSQL gives a sum as text.
    return rows.map((row) => ({ ...row, gross: Number(row.gross), count: Number(row.count) }));
  }

  #isOurs(column: string): RawBuilder<boolean> {
    return this.scope.isOf(this.scope.env, column);
  }
}
