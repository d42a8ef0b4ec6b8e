import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import express from 'express';
import { describe, expect, it } from 'vitest';
import { approve, visitShop } from './journey.fixture.js';
import { EXPRESS, continueAtPayPal, order, pickExpress } from './review.fixture.js';

const WIDGETS = fileURLToPath(new URL('../released/widget/', import.meta.url));

/** Today's backend, with the script and panel of a release in place of its own. */
async function visitReleased(release, attributes, backendOptions) {
  const served = [];
  function setHeaders(response) {
    served.push(response.req.path);
    response.set('Access-Control-Allow-Origin', '*');
  }
  const middleware = [express.static(WIDGETS + release, { setHeaders })];
  return {
    ...(await visitShop({ attributes, backendOptions: { middleware, ...backendOptions } })),
    served,
  };
}

describe.each(readdirSync(WIDGETS))('the script of %s', (release) => {
  it('pays by popup', async () => {
    const visit = await visitReleased(release, 'sku="mug" quantity="2"');
    await approve(await visit.openPopup());
    await visit.reported('success');
    expect(visit.served).toEqual(['/widget.js']);
    expect(visit.charges()).toEqual(['25.00 USD']);
  });

  it('pays through its own review panel', async () => {
    const visit = await visitReleased(release, 'sku="mug" user-action="continue"', {
      priceOrder: () => order,
    });
    await continueAtPayPal(await visit.openPopup());
    await pickExpress(visit.page);
    await visit.action(`Pay $${EXPRESS}`).click();
    await visit.reported('success');
    const panel = readdirSync(WIDGETS + release).find((file) => file.startsWith('review.'));
    expect(visit.served).toEqual(['/widget.js', `/${panel}`]);
    expect(visit.charges()).toEqual([`${EXPRESS} USD`]);
  });
});
