import { describe, expect, it } from 'vitest';
import { DAY, isoTime } from '../../packages/server/src/core/time.js';
import { fileWith } from '../support/files.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const finder =
  ({ checkouts }) =>
  async (query) =>
    (await checkouts.list(query)).data.map(({ id }) => id);

describe('shipping an order', () => {
  it('is noted once, with an event, and again for a corrected tracking number', async () => {
    const { id, checkouts, pass, events, calls } = await afterCheckout();
    const before = calls().length;
    const [first] = await Promise.all([1, 2].map(() => checkouts.ship(id, { tracking: '1Z9' })));
    await pass(DAY);
    expect((await checkouts.ship(id)).shipped).toEqual(first.shipped);
    await checkouts.ship(first.orderNumber, { tracking: ' 1Z8 ' });
    await pass();
    expect(
      (await events.list({ type: 'checkout.shipped' })).data
        .toReversed()
        .map(({ data }) => data.shipped),
    ).toEqual([
      { at: first.shipped.at, tracking: '1Z9' },
      { at: first.shipped.at, tracking: '1Z8' },
    ]);
    expect(calls()).toHaveLength(before);
  });

  it('can be undone with no event, which puts the order back on the list', async () => {
    const { id, checkouts, pass, eventTypes, payflow } = await afterCheckout();
    await checkouts.ship(id, { tracking: '1Z9' });
    await checkouts.unship(id);
    expect((await checkouts.unship(id)).shipped).toBeUndefined();
    await pass();
    expect(eventTypes(id)).toEqual(['checkout.paid', 'checkout.shipped']);
    expect(await finder(payflow)({ toShip: true })).toEqual([id]);
  });

  it.for(['echeck', 'decline'])('is refused after an approval that ends in %s', async (outcome) => {
    const { id, checkouts } = await afterCheckout({}, { approval: { outcome } });
    await expect(checkouts.ship(id)).rejects.toMatchObject({ code: 'invalid_state' });
  });

  it('takes one line as its tracking number', async () => {
    const { id, checkouts } = await afterCheckout();
    await expect(checkouts.ship(id, { tracking: 'a\r\nBcc: b' })).rejects.toThrow(
      'tracking: must be one line',
    );
  });
});

describe('the list of checkouts', () => {
  it('tells what is to be shipped, disputed, held and abandoned', async () => {
    const { buyer, payflow, simulator } = await stage({ intents: 'sale,authorization' });
    const find = finder(payflow);
    const ids = [];
    for (const fields of [
      {},
      {},
      {},
      {},
      { intent: 'authorization' },
      { items: [{ sku: 'ebook' }] },
    ])
      ids.push((await buyer.buy(fields)).id);
    const [waiting, shipped, refunded, disputed, held] = ids;
    const { id: left } = await buyer.start();
    await payflow.checkouts.ship(shipped);
    await payflow.checkouts.refund(refunded, keyed());
    simulator.openDispute(simulator.ledger()[3].ppref, { hold: false });
    await simulator.flushIpns();

    expect(await find({ toShip: true })).toEqual([held, waiting]);
    expect(await find({ disputed: 'true' })).toEqual([disputed]);
    const endingIn = (days) => find({ holdEndsBefore: isoTime(simulator.now() + days * DAY) });
    expect([await endingIn(28), await endingIn(30)]).toEqual([[], [held]]);
    expect(await find({ abandoned: true })).toEqual([left]);
    expect(await find({ abandoned: false })).toEqual(ids.toReversed());
    expect([await find({ env: 'live' }), await find({ env: 'simulator', limit: 1 })]).toEqual([
      [],
      [left],
    ]);
  });

  it("is searched by order number, reference, e-mail address and PayPal's id", async () => {
    const { buyer, payflow, record } = await stage();
    const find = finder(payflow);
    const ann = { buyer: { email: 'Ann@Example.com' } };
    const first = await record((await buyer.buy({ reference: "O'Neil 100%" }, ann)).id);
    const second = await buyer.buy({ reference: 'ann@example.com' }, ann);
    await buyer.buy();

    const { id, orderNumber, reference, operations } = first;
    for (const search of [id, orderNumber.toLowerCase(), reference, ` ${operations[0].ppref} `])
      expect(await find({ search })).toEqual([id]);
    const search = 'ann@example.com';
    const page = await payflow.checkouts.list({ search, limit: 1 });
    expect(await find({ search })).toEqual([second.id, id]);
    expect(await find({ search, cursor: page.nextCursor })).toEqual([id]);
    expect([await find({ search, status: 'refunded' }), await find({ search: '%' })]).toEqual([
      [],
      [],
    ]);
  });
});

it('reports what is sold and what is left, scarcest first', async () => {
  const csv =
    'sku,name,price,currency,stock\nmug,Mug,12.50,USD,9\nvase,Blue vase,80,USD,2\ncard,Card,2,USD,';
  const { buyer, payflow } = await stage({ catalog: fileWith('catalog.csv', csv) });
  await buyer.buy({ items: [{ sku: 'mug', quantity: 8 }, { sku: 'card' }] });
  const mug = { sku: 'mug', name: 'Mug', stock: 9, sold: 8, left: 1 };
  const vase = { sku: 'vase', name: 'Blue vase', stock: 2, sold: 0, left: 2 };
  expect(await payflow.reports.stock()).toEqual({ data: [mug, vase], total: 2 });
  expect(await payflow.reports.stock({ limit: 1 })).toEqual({ data: [mug], total: 2 });
  expect(await payflow.reports.stock({ search: 'BLUE' })).toEqual({ data: [vase], total: 1 });
});
