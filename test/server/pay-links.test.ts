import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { signOrder } from '../../packages/server/src/core/orders/signed-order.js';
import { HOUR } from '../../packages/server/src/core/time.js';
import { keyed } from '../support/merchant.js';
import { openPage, shopFiles } from '../support/shop-files.js';
import { holdCall, stage } from '../support/stage.js';

const orderSecret = 'x'.repeat(32);
const INVOICE = {
  reference: 'INV-7',
  currency: 'USD',
  items: [{ name: 'Logo', unitPrice: '120.00' }],
};

async function shop({ rates, ...options } = {}) {
  const scene = await stage({ ...(await shopFiles(rates)), orderSecret, ...options });
  const open = (query, headers) => openPage(`${scene.url}/pay?${query}`, headers);
  return {
    ...scene,
    open,
    /** Posts the page's form, and approves at PayPal. Resolves with the address to come back to. */
    async press({ html }) {
      const fields = [...html.matchAll(/name="(\w+)" value="(.*?)"/g)].map(([, name, value]) => [
        name,
        value.replaceAll('&#38;', '&'),
      ]);
      const { headers } = await fetch(/action="(.*?)"/.exec(html)[1], {
        method: 'POST',
        // What a page that sends no referrer gives as its origin.
        headers: { origin: 'null' },
        body: new URLSearchParams(fields),
        redirect: 'manual',
      });
      return scene.simulator.approve(headers.get('location'));
    },
  };
}

describe('a link to an item', () => {
  it('shows the shop, the line and the total, and starts nothing until the press', async () => {
    const { open, press, calls, payflow, simulator } = await shop({ shopName: 'Kiln <& Co>' });
    const page = await open('sku=a%2Fb%26c&utm_source=letter');
    expect(page.words).toContain(
      'Kiln &#60;&#38; Co&#62; Your order &#60;i&#62;Atlas&#60;/i&#62; &#38; maps $30.00 Total $30.00 Pay with PayPal',
    );
    expect(page.headers.get('cache-control')).toBe('no-store');
    expect(calls()).toEqual([]);
    expect((await payflow.checkouts.list()).data).toEqual([]);

    const result = await openPage(await press(page));
    expect(result.words).toContain('Paid $30.00');
    expect(result.html).not.toContain('/pay?');
    expect(simulator.ledger()).toMatchObject([{ amount: '30.00' }]);
  });

  it.each([
    ['one rate', '*,5.00,USD', 'Mug $12.50 Shipping $5.00 Total $17.50 Pay'],
    [
      'rates by country',
      'US,5.00,USD\n*,9.00,USD',
      'Mug $12.50 Subtotal $12.50 Shipping and tax are added',
    ],
  ])('says what is known of the total with %s', async (_, rows, words) => {
    const { open } = await shop({ rates: `country,shipping,currency\n${rows}\n` });
    expect((await open('sku=mug')).words).toContain(words);
  });

  it('promises no total that quoteShipping can raise', async () => {
    const { open } = await shop({ quoteShipping: () => [] });
    expect((await open('sku=mug')).words).toContain('Subtotal $12.50');
    expect((await open('sku=guide')).words).toContain('Total $9.00');
  });

  it("says sold out in the buyer's language, also to one who had the page open", async () => {
    const { open, buyer, url } = await shop();
    await buyer.buy({ items: [{ sku: 'vase' }] });
    const page = await open('sku=vase', { 'accept-language': 'de' });
    expect(page.words).toContain('Ausverkauft');
    expect(page.html).not.toContain('<button');
    const late = await fetch(`${url}/checkouts`, {
      method: 'POST',
      headers: { accept: 'text/html' },
      body: new URLSearchParams({ sku: 'vase', pageUrl: buyer.pageUrl }),
    });
    expect(await late.text()).toContain(
      'This is sold out, or too few are left. You were not charged.',
    );
  });
});

describe('a link to an invoice', () => {
  it('follows its payment past its own expiry, and never gives the checkout away', async () => {
    const { open, press, simulator, payflow, pass } = await shop();
    const link = `order=${await signOrder(INVOICE, orderSecret)}`;
    const page = await open(link);
    expect(page.words).toContain('Reference INV-7 Logo $120.00 Total $120.00');
    const returnUrl = await press(page);
    const [id] = /chk_\w+/.exec(returnUrl);
    async function says(words) {
      const { html } = await open(link);
      expect(html).toContain(words);
      expect(html).not.toMatch(/<button|chk_/);
    }

    const payment = holdCall(simulator, 'do', 'before');
    const result = openPage(returnUrl);
    await payment.reached;
    await says('Please do not pay again');
    payment.release();
    await result;
    await says('This order is already paid.');
    await pass(2 * HOUR);
    await says('This order is already paid.');
    await payflow.checkouts.refund(id, keyed());
    await says('This payment was undone.');
  });

  it('says that it has expired', async () => {
    const { open, pass } = await shop();
    const link = `order=${await signOrder(INVOICE, orderSecret)}`;
    await pass(2 * HOUR);
    const { words, html } = await open(link);
    expect(words).toContain('This link has expired Ask the shop for a new link.');
    expect(html).not.toContain('<button');
  });
});

it('a broken link gets a page that says what to do', async () => {
  const { open } = await shop();
  const token = await signOrder(INVOICE, orderSecret);
  for (const query of [
    'sku=gone',
    `order=${token.slice(0, 70)}`,
    `order=${await signOrder(INVOICE, 'y'.repeat(32))}`,
  ]) {
    expect(await open(query)).toMatchObject({
      status: 400,
      words: expect.stringContaining('Ask the shop for a new link.'),
    });
  }
  expect((await open(`sku=mug&order=${token}`)).html).toContain('not both');
  expect((await open('sku=mug&sku=vase')).status).toBe(400);
});

it('leaves the host application its own /pay', async () => {
  const { payflow } = await shop();
  const app = express()
    .use(payflow.router)
    .get('/pay', (_request, response) => response.send('Ours'));
  const server = await new Promise((resolve) => {
    const listening = app.listen(0, '127.0.0.1', () => resolve(listening));
  });
  onTestFinished(() => void server.close());
  for (const query of ['', '?plan=gold', '?order=1001']) {
    const { html, headers } = await openPage(
      `http://127.0.0.1:${server.address().port}/pay${query}`,
    );
    expect([html, headers.get('cache-control')]).toEqual(['Ours', null]);
  }
});
