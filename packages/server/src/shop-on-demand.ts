import { Router, type RequestHandler } from 'express';
import { onDemand, once } from './core/http/on-demand.js';
import type { RouteTools } from './core/http/router.js';
import { readReportPeriod } from './core/merchant/period.js';
import type { Core } from './core/open.js';
import type { Extensions } from './core/service.js';
import type { ReportsApi } from './shop/reports/api.js';
import type { Sheets } from './shop/sheets/sheets.js';

// The parts of the shop that need no sheet. Each is loaded by the first request or call for it.

const REPORT_PATHS = ['/admin/takings.json', '/admin/stock.json', '/admin/export.csv'];

/** Leaves the host application its own `/pay`, and its `/pay?order=1001`. Every JWT begins `eyJ`. */
const onlyPayLinks: RequestHandler = ({ query: { sku, order } }, _response, next) => {
  if (sku || (typeof order === 'string' && order.startsWith('eyJ'))) next();
  else next('route');
};

function reportsOnDemand(core: Core, sheets?: Sheets): ReportsApi {
  const load = once(async () => (await import('./shop/reports/api.js')).reportsApi(core, sheets));
  return {
    takings: async (query) => (await load()).takings(query),
    stock: async (query) => (await load()).stock(query),
    export(query = {}) {
      // A bad query throws at the call, and not at the first row.
      readReportPeriod(query, core.settings.timeZone);
      return (async function* () {
        yield* (await load()).export(query);
      })();
    },
  };
}

function routesOnDemand(
  core: Core,
  reports: ReportsApi,
  sheets: Sheets | undefined,
  { selling, api, admit, requireKey, notFound }: RouteTools,
): Router {
  const { apiKey, deskPassword } = core.settings;
  const loadReports = once(async () =>
    (await import('./shop/reports/routes.js')).reportRoutes(reports, core.background.stopping),
  );
  const router = Router()
    .get(
      '/pay',
      onlyPayLinks,
      admit,
      onDemand(async () => (await import('./shop/links/pay-link.js')).payRoute(core, selling)),
    )
    .get(
      '/checkouts/:id/receipt',
      onDemand(async () => (await import('./shop/receipts/receipt.js')).receiptRoute(core, sheets)),
    )
    .get(
      '/checkouts/:id/files/:sku',
      onDemand(async () =>
        (await import('./shop/receipts/download-route.js')).downloadRoute(core, sheets),
      ),
    );
  // While they are off, these paths are the host application's.
  if (apiKey) {
    router
      .use(REPORT_PATHS, admit, requireKey)
      .get(REPORT_PATHS, onDemand(loadReports))
      .use(REPORT_PATHS, notFound);
  }
  if (deskPassword) {
    const desk = onDemand(async () =>
      (await import('./shop/desk/routes.js')).deskRoutes(
        core,
        deskPassword,
        api,
        await loadReports(),
      ),
    );
    router.use('/desk', admit, desk, notFound);
  }
  return router;
}

export function shopOnDemand(
  core: Core,
  sheets?: Sheets,
): { reports: ReportsApi; extensions: Extensions } {
  const reports = reportsOnDemand(core, sheets);
  return {
    reports,
    extensions: {
      routes: (tools) => routesOnDemand(core, reports, sheets, tools),
      describeReports: async () => (await import('./shop/reports/routes.js')).REPORTS,
      receiptUrlOf: (id) => `${core.settings.publicUrl}/checkouts/${id}/receipt`,
    },
  };
}
