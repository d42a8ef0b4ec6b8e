import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import express, { type Express, type RequestHandler } from 'express';
import type { MerchantAccount } from '../../core/merchant-account.js';
import { builtFolder } from '../../core/package-files.js';
import type { PayflowCheckoutOptions } from '../../service.js';

const builtShop = builtFolder('demo');

/** What the shop sells. REST has neither subscriptions nor the intent "order". */
export function offersOn(
  gateway: MerchantAccount['gateway'],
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
  gateway: MerchantAccount['gateway'];
  deskUrl: string;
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

/** Serves the demo shop's pages, a redirect to its desk, and the gateway calls that its panel shows. */
export function createShop(parts: Parts): Express {
  const { deskUrl, exchanges, signedOrder } = parts;
  return express()
    .get(['/', '/index.html'], filledPage('index.html', parts))
    .get('/playground.html', filledPage('playground.html', parts))
    .get(['/desk', '/merchant.html'], (_request, response) => response.redirect(deskUrl))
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
