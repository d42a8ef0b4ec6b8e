import { fileURLToPath } from 'node:url';
import express from 'express';
import { expect, it } from 'vitest';
import { approve, visitShop } from './journey.fixture.js';
import { EXPRESS, continueAtPayPal, order, pickExpress } from './review.fixture.js';

const FOLDER = fileURLToPath(new URL('../released/widget/0.1.0', import.meta.url));

/** Today's backend, with the script and panel of 0.1.0 in place of its own. */
async function visitReleased(attributes, backendOptions) {
  const served = [];
  function setHeaders(response) {
    served.push(response.req.path);
    response.set('Access-Control-Allow-Origin', '*');
  }
  const middleware = [express.static(FOLDER, { setHeaders })];
  return {
    ...(await visitShop({ attributes, backendOptions: { middleware, ...backendOptions } })),
    served,
  };
}

it('the script of 0.1.0 pays by popup', async () => {
  const visit = await visitReleased('sku="mug" quantity="2"');
  await approve(await visit.openPopup());
  await visit.reported('success');
  expect(visit.served).toEqual(['/widget.js']);
  expect(visit.charges()).toEqual(['25.00 USD']);
});

it('the script of 0.1.0 pays through its own review panel', async () => {
  const visit = await visitReleased('sku="mug" user-action="continue"', {
    priceOrder: () => order,
  });
  await continueAtPayPal(await visit.openPopup());
  await pickExpress(visit.page);
  await visit.action(`Pay $${EXPRESS}`).click();
  await visit.reported('success');
  expect(visit.served).toEqual(['/widget.js', '/review.433529474136aef3.js']);
  expect(visit.charges()).toEqual([`${EXPRESS} USD`]);
});
