import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import express, { type Express, type Router } from 'express';

const builtShop = fileURLToPath(new URL('../../../dist/demo', import.meta.url));

export const catalogFile = join(builtShop, 'catalog.csv');

/** The demo shop's pages, its back office, and the gateway calls that its panel shows. */
export function createShop(
  backendUrl: string,
  backOffice: Router,
  exchanges: () => unknown,
): Express {
  const page = readFileSync(join(builtShop, 'index.html'), 'utf8');
  return express()
    .use((_request, response, next) => {
      // In a frame, another site could steer a click onto the back office's buttons.
      response.set('Content-Security-Policy', "frame-ancestors 'self'");
      next();
    })
    .use('/merchant', backOffice)
    .get(['/', '/index.html'], (_request, response) => {
      // The backend's port changes with every start.
      response.set('Cache-Control', 'no-cache').send(page.replaceAll('{{backend}}', backendUrl));
    })
    .get('/exchanges', (_request, response) => {
      response.set('Cache-Control', 'no-cache').json(exchanges());
    })
    .use(express.static(builtShop));
}
