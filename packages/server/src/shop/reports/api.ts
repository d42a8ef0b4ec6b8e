import type { z } from 'zod';
import { parseInput, periodQuery, type Core } from '../../core/index.js';
import type { Sheets } from '../sheets/sheets.js';
import { readStock, stockQuery, type StockReport } from '../stock/report.js';
import { exportMovements, type ExportParts } from './export.js';
import { takingsReader, type Takings } from './takings.js';

/** Each covers this server's environment alone, so that no trial gets into the books. */
export interface ReportsApi {
  /** The last 30 days, for each currency. */
  takings(): Promise<Takings>;
  /** What is sold and what is left, of the items whose stock is counted. */
  stock(query?: z.input<typeof stockQuery>): Promise<StockReport>;
  /** CSV text in pieces, with one row for each movement of money. A bad query throws at once. */
  export(query?: z.input<typeof periodQuery>): AsyncIterable<string>;
}

export function reportsApi(parts: ExportParts & Pick<Core, 'counts'>, sheets?: Sheets): ReportsApi {
  return {
    takings: takingsReader(parts.movements, parts.now),
    stock: async (query = {}) => readStock(parts.counts, sheets, parseInput(stockQuery, query)),
    export: (query = {}) => exportMovements(parts, parseInput(periodQuery, query)),
  };
}
