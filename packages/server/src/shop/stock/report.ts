import { z } from 'zod';
import { pageQuery, type CountStore } from '../../core/index.js';
import type { Sheets } from '../sheets/sheets.js';
import { stockKeyOf } from './claims.js';

export const stockQuery = pageQuery.pick({ limit: true }).extend({
  search: z.string().trim().max(200).optional().describe('A part of a SKU or a name'),
});

export const stockSchema = z.object({
  data: z
    .array(
      z.object({
        sku: z.string(),
        name: z.string(),
        stock: z.int().describe('How many may be sold in all'),
        sold: z.int(),
        left: z.int().describe('Below 0 if the stock was lowered past what is sold'),
      }),
    )
    .describe('Those with the fewest left come first'),
  total: z.int().describe('How many items match, listed or not'),
});

export type StockReport = z.infer<typeof stockSchema>;

export async function readStock(
  store: CountStore,
  sheets: Sheets | undefined,
  { limit, search = '' }: z.output<typeof stockQuery>,
): Promise<StockReport> {
  const counts = await store.all();
  const wanted = search.toLowerCase();
  const items: StockReport['data'] = [];
  for (const { sku, name, stock } of sheets?.catalog.values() ?? []) {
    if (stock === undefined || !`${sku}\n${name}`.toLowerCase().includes(wanted)) continue;
    const sold = counts.get(stockKeyOf(sku)) ?? 0;
    items.push({ sku, name, stock, sold, left: stock - sold });
  }
  return { data: items.sort((a, b) => a.left - b.left).slice(0, limit), total: items.length };
}
