import type { z } from 'zod';
import {
  Calendar,
  parseInput,
  readReportPeriod,
  timeZoneQuery,
  type Core,
  type periodQuery,
} from '../../core/index.js';
import type { Sheets } from '../sheets/sheets.js';
import { readStock, stockQuery, type StockReport } from '../stock/report.js';
import { exportMovements, type ExportParts } from './export.js';
import { takingsReader, type Takings } from './takings.js';

/** Each covers this server's environment alone, so that no trial gets into the books. */
export interface ReportsApi {
  /** The last 30 days, for each currency. */
  takings(query?: z.input<typeof timeZoneQuery>): Promise<Takings>;
  /** What is sold and what is left, of the items whose stock is counted. */
  stock(query?: z.input<typeof stockQuery>): Promise<StockReport>;
  /** CSV text in pieces, with one row for each movement of money. A bad query throws at once. */
  export(query?: z.input<typeof periodQuery>): AsyncIterable<string>;
}

export function reportsApi(parts: ExportParts & Pick<Core, 'counts'>, sheets?: Sheets): ReportsApi {
  const { settings, movements, now } = parts;
  const readTakings = takingsReader(movements, now);
  return {
    async takings(query = {}) {
      const { timeZone = settings.timeZone } = parseInput(timeZoneQuery, query);
      return readTakings(new Calendar(timeZone));
    },
    stock: async (query = {}) => readStock(parts.counts, sheets, parseInput(stockQuery, query)),
    export: (query = {}) => exportMovements(parts, readReportPeriod(query, settings.timeZone)),
  };
}
