import { pipeline } from 'node:stream/promises';
import { Router } from 'express';
import { periodQuery, timeZoneQuery, type Report } from '../../core/index.js';
import { stockQuery, stockSchema } from '../stock/report.js';
import type { ReportsApi } from './api.js';
import { takingsSchema } from './takings.js';

export const REPORTS = {
  takings: {
    path: '/admin/takings.json',
    summary: "Read the last 30 days' takings",
    input: timeZoneQuery,
    answer: takingsSchema,
  },
  stock: {
    path: '/admin/stock.json',
    summary: 'Read what is sold and what is left',
    input: stockQuery,
    answer: stockSchema,
  },
  export: {
    path: '/admin/export.csv',
    summary: 'Export every movement of money',
    input: periodQuery,
    answer: 'text/csv',
  },
} satisfies Record<string, Report>;

/** They do not check who asks. Mount them only behind the API key or the desk's sign-in. */
export function reportRoutes(reports: ReportsApi, stopping: AbortSignal): Router {
  return Router()
    .get(REPORTS.takings.path, async ({ query }, response) => {
      // Other parameters are ignored, such as one that a client adds to get past a cache.
      response.json(await reports.takings({ timeZone: query.timeZone as string | undefined }));
    })
    .get(REPORTS.stock.path, async ({ query }, response) => {
      response.json(await reports.stock(query));
    })
    .get(REPORTS.export.path, async ({ query }, response) => {
      const text = reports.export(query);
      const range = [query.from, query.to].flatMap((time) =>
        typeof time === 'string' ? time.slice(0, 10) : [],
      );
      response.attachment(`${['payments', ...range].join('_')}.csv`);
      // A failure half-way cuts the connection, so that no short file passes for a whole one.
      await pipeline(text, response, { signal: stopping }).catch((error: unknown) => {
        const hasLeft = (error as NodeJS.ErrnoException).code === 'ERR_STREAM_PREMATURE_CLOSE';
        if (!hasLeft && !stopping.aborted) throw error;
      });
    });
}
