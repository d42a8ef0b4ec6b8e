import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { DAY } from '../../packages/server/src/core/time.js';
import { fileWith } from '../support/files.js';
import { IN_DOUBT } from '../support/gateway.js';
import { keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const catalogWith = (vases) =>
  `sku,name,price,currency,stock\nvase,Vase,80.00,USD,${vases}\nmug,Mug,12.50,USD,3\ncard,Card,2.00,USD,\n`;
const VASE = { items: [{ sku: 'vase' }] };
const HELD_VASE = { ...VASE, intent: 'authorization' };

async function shop({ vases = 1, ...options } = {}) {
  const catalog = options.catalog ?? fileWith('catalog.csv', catalogWith(vases));
  const scene = await stage({
    catalog,
    sweeping: false,
    intents: 'sale,authorization',
    ...options,
  });
  return {
    ...scene,
    catalog,
    /** Why a new buyer is refused at the click, if they are. */
    refusal: async (fields = VASE) => (await scene.buyer.request(fields)).body.error?.code,
    async restock(count) {
      writeFileSync(catalog, catalogWith(count));
      // An edit counts once it has stood for two looks.
      await scene.payflow.sheets.refresh();
      await scene.payflow.sheets.refresh();
    },
  };
}

describe('stock', () => {
  it('does not sell the vase again to a buyer who was at PayPal when its row was deleted', async () => {
    const { buyer, simulator, catalog, payflow } = await shop();
    const late = await buyer.approve(VASE);
    await buyer.buy(VASE);
    writeFileSync(catalog, catalogWith(1).replace(/vase.*\n/, ''));
    await payflow.sheets.refresh();
    await payflow.sheets.refresh();
    expect(payflow.sheets.catalog.has('vase')).toBe(false);
    await buyer.visit(late.returnUrl);
    expect([(await buyer.view(late.id)).error?.code, simulator.ledger().length]).toEqual([
      'sold_out',
      1,
    ]);
  });

  it('charges one of ten buyers on two servers who return at once for the last unit', async () => {
    const first = await shop();
    const { simulator, databaseUrl, catalog } = first;
    const second = await shop({ simulator, databaseUrl, catalog });
    const buyers = Array.from({ length: 10 }, (_, index) => [first, second][index % 2].buyer);
    const visits = await Promise.all(
      buyers.map((buyer) => buyer.approve({ ...VASE, mode: 'popup' })),
    );
    const pages = await Promise.all(
      visits.map(async ({ returnUrl }) => (await first.buyer.visit(returnUrl)).text()),
    );
    const views = await Promise.all(visits.map(({ id }) => first.buyer.view(id)));
    expect(views.map(({ status, error }) => error?.code ?? status).sort()).toEqual([
      'paid',
      ...Array(9).fill('sold_out'),
    ]);
    expect(pages.filter((page) => /sold out/i.test(page))).toHaveLength(9);
    expect([simulator.ledger().length, first.calls('do').length]).toEqual([1, 1]);
  });

  it('is checked at the click, over all the lines of an item, with no gateway call', async () => {
    const { buyer, calls } = await shop();
    await buyer.buy({ items: [{ sku: 'mug' }, { sku: 'card', quantity: 500 }] });
    const before = calls().length;
    const { status, body } = await buyer.request({
      items: [
        { sku: 'mug', quantity: 2, options: { Colour: 'Green' } },
        { sku: 'mug', options: { Colour: 'Blue' } },
      ],
    });
    expect([status, calls().length]).toEqual([409, before]);
    expect(body.error).toMatchObject({ code: 'sold_out', message: 'SKU "mug" has only 2 left' });
  });

  it('takes nothing of a cart whose other item has run out', async () => {
    const { buyer, refusal } = await shop();
    const late = await buyer.approve({ items: [{ sku: 'mug', quantity: 3 }, { sku: 'vase' }] });
    await buyer.buy(VASE);
    await buyer.visit(late.returnUrl);
    expect((await buyer.view(late.id)).error.code).toBe('sold_out');
    expect(await refusal({ items: [{ sku: 'mug', quantity: 3 }] })).toBeUndefined();
  });

  it('is counted from when the cell is filled, and is raised to restock', async () => {
    const { buyer, refusal, restock } = await shop({ vases: '' });
    await buyer.buy(VASE);
    await restock(1);
    expect((await buyer.buy(VASE)).status).toBe('paid');
    expect(await refusal()).toBe('sold_out');
    await restock(2);
    expect((await buyer.buy(VASE)).status).toBe('paid');
    expect(await refusal()).toBe('sold_out');
  });

  it('counts the lines of a signed order that name the SKU', async () => {
    const orderSecret = 'a secret that is long enough to sign with';
    const { buyer, refusal } = await shop({ orderSecret });
    const items = [{ sku: 'vase', name: 'Vase', unitPrice: '70.00' }];
    await buyer.buy({
      order: await signOrder({ reference: 'A', currency: 'USD', items }, orderSecret),
    });
    expect(await refusal()).toBe('sold_out');
  });

  it('is not used up by trials on the simulator', async () => {
    const trial = await shop();
    await trial.buyer.buy(VASE);
    const { simulator, databaseUrl, catalog } = trial;
    const { refusal } = await shop({ simulator, databaseUrl, catalog, env: 'sandbox' });
    expect([await trial.refusal(), await refusal()]).toEqual(['sold_out', undefined]);
  });
});

describe('a unit', () => {
  it('comes back from a decline and from a funding failure, and is taken again', async () => {
    const { buyer, simulator, refusal } = await shop();
    await buyer.buy(VASE, { outcome: 'decline' });
    const { id, redirectUrl } = await buyer.buy(VASE, { outcome: 'funding-failure' });
    expect(await refusal()).toBeUndefined();
    await buyer.visit(simulator.approve(redirectUrl));
    expect([(await buyer.view(id)).status, await refusal()]).toEqual(['paid', 'sold_out']);
  });

  it('stays with a payment in doubt, until a person finds that it failed', async () => {
    const { buyer, simulator, payflow, refusal, returnAndLeave, pass } = await shop();
    const { id, returnUrl } = await buyer.approve(VASE);
    simulator.script({ call: 'do', ...IN_DOUBT });
    await returnAndLeave(returnUrl);
    expect([(await buyer.view(id)).status, await refusal()]).toEqual(['processing', 'sold_out']);
    simulator.script({ call: 'get', httpStatus: 503, times: Infinity });
    await pass(10 * DAY);
    expect(await refusal()).toBe('sold_out');
    await payflow.checkouts.resolve(id, { outcome: 'failed', note: 'Not at PayPal' });
    expect(await refusal()).toBeUndefined();
  });

  it('comes back when an eCheck bounces', async () => {
    const { buyer, simulator, refusal } = await shop();
    await buyer.buy(VASE, { outcome: 'echeck' });
    expect(await refusal()).toBe('sold_out');
    simulator.bounce(simulator.ledger()[0].ppref);
    await simulator.flushIpns();
    expect(await refusal()).toBeUndefined();
  });

  it('comes back from a void only if nothing was captured, and not from a refund', async () => {
    const { buyer, payflow, refusal } = await shop();
    await payflow.checkouts.void((await buyer.buy(HELD_VASE)).id);
    const { id } = await buyer.buy(HELD_VASE);
    await payflow.checkouts.capture(id, keyed({ amount: '10.00', final: false }));
    await payflow.checkouts.void(id);
    expect((await payflow.checkouts.refund(id, keyed())).status).toBe('refunded');
    expect(await refusal()).toBe('sold_out');
  });

  it('is counted, past the stock, when PayPal reports a capture after its hold ended', async () => {
    const { buyer, simulator, payflow, record, pass } = await shop();
    const { id } = await buyer.buy(HELD_VASE);
    simulator.captureAtPayPal(simulator.ledger()[0].ppref, { amount: '80.00' });
    await pass(30 * DAY);
    expect((await buyer.buy(VASE)).status).toBe('paid');
    await simulator.flushIpns();
    await pass();
    expect([(await record(id)).status, await payflow.core.counts.get('sku:vase')]).toEqual([
      'paid',
      2,
    ]);
  });
});
