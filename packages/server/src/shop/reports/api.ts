import type { z } from 'zod';
import type { Context } from '../../core/checkouts/context.js';
import { parseInput } from '../../core/errors.js';
import { exportMovements, exportQuery } from './export.js';
import { readStock, stockQuery, type StockReport } from '../stock/report.js';
import { takingsReader, type Takings } from './takings.js';

/** Each covers this server's environment alone, so that no trial gets into the books. */
export interface ReportsApi {
  /** The last 30 days, for each currency. */
  takings(): Promise<Takings>;
  /** What is sold and what is left, of the items whose stock is counted. */
  stock(query?: z.input<typeof stockQuery>): Promise<StockReport>;
  /** CSV text in pieces, with one row for each movement of money. A bad query throws at once. */
  export(query?: z.input<typeof exportQuery>): AsyncIterable<string>;
}

export function reportsApi(context: Context): ReportsApi {
  return {
    takings: takingsReader(context.movements, context.now),
    stock: async (query = {}) => readStock(context, parseInput(stockQuery, query)),
    export: (query = {}) => exportMovements(context, parseInput(exportQuery, query)),
  };
}
