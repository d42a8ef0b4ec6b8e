import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import express, { type Express, type RequestHandler, type Router } from 'express';

const builtShop = fileURLToPath(new URL('../../../dist/demo', import.meta.url));

export const catalogFile = join(builtShop, 'catalog.csv');

interface Parts {
  backendUrl: string;
  backOffice: Router;
  exchanges: () => unknown;
  signedOrder: () => Promise<string>;
}

function pageWithWidget(file: string, backendUrl: string): RequestHandler {
  const page = readFileSync(join(builtShop, file), 'utf8').replaceAll('{{backend}}', backendUrl);
  return (_request, response) => {
    // The backend's port changes with every start.
    response.set('Cache-Control', 'no-cache').send(page);
  };
}

/** The demo shop's pages, its back office, and the gateway calls that its panel shows. */
export function createShop({ backendUrl, backOffice, exchanges, signedOrder }: Parts): Express {
  return express()
    .use((_request, response, next) => {
      // In a frame, another site could steer a click onto the back office's buttons.
      response.set('Content-Security-Policy', "frame-ancestors 'self'");
      next();
    })
    .use('/merchant', backOffice)
    .get(['/', '/index.html'], pageWithWidget('index.html', backendUrl))
    .get('/playground.html', pageWithWidget('playground.html', backendUrl))
    .post('/signed-order', async (_request, response) => {
      response
        .set('Cache-Control', 'no-store')
        .type('text')
        .send(await signedOrder());
    })
    .get('/exchanges', (_request, response) => {
      response.set('Cache-Control', 'no-cache').json(exchanges());
    })
    .use(express.static(builtShop));
}
