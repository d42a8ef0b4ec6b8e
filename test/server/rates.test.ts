import { describe, expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { fileWith } from '../support/files.js';
import { billSent, byGateway, ON_PAYFLOW } from '../support/gateway.js';
import { stage } from '../support/stage.js';

const HEADER = 'country,state,label,shipping,free_over,tax_rate,tax_shipping,currency\n';
const FLAT = 'US,,Ground,6.00,50,,,USD';
const BY_PLACE = `US,,Ground,6.00,50,,,USD
US,,Express,15.00,,,,USD
US,CA,Ground,5.00,50,7.25%,,USD
DE,,Airmail,20.00,,19%,yes,USD`;

const shop = (rows, options) => stage({ rates: fileWith('rates.csv', HEADER + rows), ...options });
const mugs = (quantity) => ({ items: [{ sku: 'mug', quantity }] });
const from = (country, state) => ({
  buyer: { address: { street: '1 High St', city: 'Town', zip: '10115', country, state } },
});
const charged = (simulator) => simulator.ledger().map(({ amount }) => amount);

/** Whether PayPal's page says "Pay Now" rather than "Continue". */
const saysPayNow = ({ redirectUrl }, calls) =>
  byGateway({
    payflow: () => redirectUrl.includes('useraction=commit'),
    rest: () => JSON.stringify(calls('set').at(-1).body).includes('PAY_NOW'),
  })();

/** Confirms a review. REST wants a total that has risen this far approved at PayPal again. */
async function confirm({ buyer, simulator }, id, choice, approval) {
  const { body } = await buyer.post(`/checkouts/${id}/confirm`, choice);
  if (ON_PAYFLOW) return;
  expect([body.status, charged(simulator)]).toEqual(['open', []]);
  await buyer.visit(simulator.approve(body.redirectUrl, approval));
  expect((await buyer.view(id)).review.total).toBe(choice.amount);
  await buyer.post(`/checkouts/${id}/confirm`, choice);
}

describe('rates that no address can change', () => {
  it('are priced before PayPal, once for three mugs, and keep Pay Now', async () => {
    const { buyer, simulator, calls, record } = await shop(FLAT);
    const started = await buyer.approve(mugs(3));
    expect([started.amount, saysPayNow(started, calls)]).toEqual(['43.50', true]);
    await buyer.visit(started.returnUrl);
    expect(await record(started.id)).toMatchObject({
      status: 'paid',
      shipping: '6.00',
      shippingOption: { label: 'Ground' },
    });
    expect(billSent(calls(), 'do')).toMatchObject({ total: '43.50', shipping: '6.00' });
    expect(charged(simulator)).toEqual(['43.50']);
  });

  it('ship for nothing once the items reach the free amount', async () => {
    const { buyer } = await shop(FLAT);
    expect(await buyer.buy(mugs(4))).toMatchObject({ status: 'paid', amount: '50.00' });
  });

  it.for([{}, { skipGet: true }])(
    'still refuse a country with no row, with %j',
    async (options) => {
      const { buyer, simulator } = await shop(FLAT, options);
      const { status, error } = await buyer.buy(mugs(1), from('FR'));
      expect([status, error.code, charged(simulator)]).toEqual(['failed', 'no_shipping', []]);
    },
  );

  it('are not added twice when the buyer comes back from a funding failure', async () => {
    const { buyer, simulator } = await shop(FLAT);
    const { id, redirectUrl, returnUrl } = await buyer.approve(mugs(1), {
      outcome: 'funding-failure',
    });
    await buyer.visit(returnUrl);
    await buyer.visit(simulator.approve(redirectUrl));
    expect(await buyer.view(id)).toMatchObject({ status: 'paid', amount: '18.50' });
  });
});

describe('rates that depend on the address', () => {
  it("send the buyer with Continue, and add to the catalogue's amounts", async () => {
    const { buyer, simulator, calls } = await shop(BY_PLACE);
    const started = await buyer.approve({ items: [{ sku: 'lamp' }] }, from('US', 'CA'));
    expect([started.amount, saysPayNow(started, calls)]).toEqual(['40.08', false]);
    await buyer.visit(started.returnUrl);
    expect((await buyer.view(started.id)).review).toMatchObject({
      charges: [
        { name: 'shipping', amount: '9.00' },
        { name: 'tax', amount: '5.17' },
      ],
      total: '47.50',
    });
    expect(charged(simulator)).toEqual([]);
    await buyer.post(`/checkouts/${started.id}/confirm`, { amount: '47.50' });
    expect(charged(simulator)).toEqual(['47.50']);
  });

  it('offer each row of the place, and charge the one picked', async () => {
    const { buyer, simulator } = await shop(BY_PLACE);
    const { id, review } = await buyer.buy(mugs(1), from('US', 'NY'));
    const [, express] = review.shippingOptions;
    expect(review.shippingOptions.map(({ label, total }) => `${label} ${total}`)).toEqual([
      'Ground 18.50',
      'Express 27.50',
    ]);
    const choice = { shippingOption: express.id, amount: '27.50' };
    await confirm({ buyer, simulator }, id, choice, from('US', 'NY'));
    expect(charged(simulator)).toEqual(['27.50']);
  });

  it.each(['California', 'ca', 'US-CA'])(
    'know the state that a buyer writes as %s',
    async (state) => {
      const { buyer } = await shop(BY_PLACE);
      expect((await buyer.buy(mugs(3), from('US', state))).review.total).toBe('45.22');
    },
  );

  it('tax the shipping where the row says so', async () => {
    const { buyer } = await shop(BY_PLACE);
    expect((await buyer.buy(mugs(1), from('DE'))).review.total).toBe('38.68');
  });

  it('take the rows for everywhere when no address is asked for', async () => {
    const { buyer } = await shop(`${BY_PLACE}\n*,,Post,3.00,,,,USD`, { shipping: 'hidden' });
    expect(await buyer.buy(mugs(1))).toMatchObject({ status: 'paid', amount: '15.50' });
  });
});

describe('the rates file', () => {
  it('leaves downloads, gifts and signed orders as they are', async () => {
    const orderSecret = 'a secret that is long enough to sign with';
    const { buyer, simulator } = await shop(BY_PLACE, { orderSecret });
    const items = [{ sku: 'mug', name: 'Mug', unitPrice: '12.50' }];
    await buyer.buy({ items: [{ sku: 'ebook' }] });
    await buyer.buy({ amount: '20.00', currency: 'USD' });
    await buyer.buy({
      order: await signOrder({ reference: 'A', currency: 'USD', items }, orderSecret),
    });
    expect(charged(simulator)).toEqual(['9.00', '20.00', '12.50']);
  });

  it('comes after quoteShipping, and counts where that returns nothing', async () => {
    const quoteShipping = ({ shippingAddress }) =>
      shippingAddress.country === 'FR'
        ? [{ id: 'own', label: 'Courier', amount: '9.00' }]
        : undefined;
    const { buyer } = await shop(FLAT, { quoteShipping });
    expect(await buyer.buy(mugs(1), from('FR'))).toMatchObject({
      status: 'review',
      amount: '21.50',
    });
    expect(await buyer.buy(mugs(1))).toMatchObject({ status: 'paid', amount: '18.50' });
  });

  it('refuses goods in a currency that it has no row for, before any gateway call', async () => {
    const { buyer, calls } = await shop(FLAT);
    const { body } = await buyer.request({ items: [{ sku: 'matcha' }] });
    expect([body.error.message, calls()]).toEqual([expect.stringContaining('no row in EUR'), []]);
  });
});
