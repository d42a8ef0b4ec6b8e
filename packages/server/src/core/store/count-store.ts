import { sql } from 'kysely';
import type { Database, Queries } from './schema.js';
import type { Scope } from './scope.js';

/** So many of one item, of which `stock` may be sold in all. */
export interface Units {
  sku: string;
  quantity: number;
  stock: number;
}

export interface StockChange {
  sku: string;
  /** Added to the units sold. */
  change: number;
  /** The commit fails if they would pass this. */
  limit?: number;
}

export class SoldOutError extends Error {}

export async function changeStock(
  transaction: Queries,
  { env }: Scope,
  changes: StockChange[],
): Promise<void> {
  // In one order, so that two carts with the same items cannot each wait for the other.
  for (const { sku, change, limit } of changes.toSorted((a, b) => (a.sku < b.sku ? -1 : 1))) {
    const { sold } = await transaction
      .insertInto('payflow_stock')
      .values({ env, sku, sold: change })
      .onConflict((conflict) =>
        conflict.columns(['env', 'sku']).doUpdateSet({ sold: sql`payflow_stock.sold + ${change}` }),
      )
      .returning('sold')
      .executeTakeFirstOrThrow();
    if (limit !== undefined && sold > limit) throw new SoldOutError();
  }
}

/** Reads how many units have been sold. They change only with a record, in its commit. */
export class StockStore {
  constructor(
    private readonly database: Database,
    private readonly scope: Scope,
  ) {}

  async allSold(): Promise<Map<string, number>> {
    const rows = await this.database.queries
      .selectFrom('payflow_stock')
      .select(['sku', 'sold'])
      .where('env', '=', this.scope.env)
      .execute();
    return new Map(rows.map(({ sku, sold }) => [sku, sold]));
  }

  async soldOf(sku: string): Promise<number> {
    const row = await this.database.queries
      .selectFrom('payflow_stock')
      .select('sold')
      .where('env', '=', this.scope.env)
      .where('sku', '=', sku)
      .executeTakeFirst();
    return row?.sold ?? 0;
  }
}
