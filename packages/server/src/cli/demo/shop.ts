import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import express, { type Express, type RequestHandler, type Router } from 'express';
import type { Origin } from '../../origin.js';
import type { PayflowCheckoutOptions } from '../../service.js';

const builtShop = fileURLToPath(new URL('../../../dist/demo', import.meta.url));

/** What the shop sells. REST has neither subscriptions nor the intent "order". */
export function offersOn(
  gateway: Origin['gateway'],
): Pick<PayflowCheckoutOptions, 'catalog' | 'intents' | 'openPeriods'> {
  if (gateway === 'rest')
    return { catalog: join(builtShop, 'catalog-rest.csv'), intents: ['sale', 'authorization'] };
  return {
    catalog: join(builtShop, 'catalog.csv'),
    intents: ['sale', 'authorization', 'order'],
    openPeriods: ['monthly', 'yearly'],
  };
}

interface Parts {
  backendUrl: string;
  gateway: Origin['gateway'];
  backOffice: Router;
  exchanges: () => unknown;
  signedOrder: () => Promise<string>;
}

function filledPage(file: string, { backendUrl, gateway }: Parts): RequestHandler {
  const page = readFileSync(join(builtShop, file), 'utf8')
    .replaceAll('{{backend}}', backendUrl)
    .replaceAll('{{gateway}}', gateway);
  return (_request, response) => {
    // The backend's port changes with every start.
    response.set('Cache-Control', 'no-cache').send(page);
  };
}

/** The demo shop's pages, its back office, and the gateway calls that its panel shows. */
export function createShop(parts: Parts): Express {
  const { backOffice, exchanges, signedOrder } = parts;
  return express()
    .use((_request, response, next) => {
      // In a frame, another site could steer a click onto the back office's buttons.
      response.set('Content-Security-Policy', "frame-ancestors 'self'");
      next();
    })
    .use('/merchant', backOffice)
    .get(['/', '/index.html'], filledPage('index.html', parts))
    .get('/playground.html', filledPage('playground.html', parts))
    .get('/merchant.html', filledPage('merchant.html', parts))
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
