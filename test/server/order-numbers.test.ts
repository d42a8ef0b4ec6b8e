import { describe, expect, it } from 'vitest';
import { keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const withNumber = (invoiceNumber) =>
  stage({
    priceOrder: () => ({
      currency: 'USD',
      items: [{ name: 'Repair', unitPrice: '40.00' }],
      invoiceNumber,
    }),
  });

describe('an order number', () => {
  it('finds its checkout however it is written down', async () => {
    const { buyer, record, payflow } = await stage();
    await buyer.buy();
    const { id } = await buyer.buy();
    const { invoiceNumber } = await record(id);
    expect(invoiceNumber).toMatch(/^[^ILO]{9}$/);
    const groups = invoiceNumber.match(/.../g);
    const misheard = groups.join(' ').replaceAll('0', 'o').replaceAll('1', 'l');
    for (const typed of [invoiceNumber, `#${groups.join('-').toLowerCase()}`, misheard])
      expect((await record(typed)).id).toBe(id);
    expect(await payflow.checkouts.refund(groups.join('-'), keyed())).toMatchObject({
      id,
      status: 'refunded',
    });
  });

  it("of the shop's own finds the attempt that paid, and must be exact", async () => {
    const { buyer, record } = await withNumber('2026/10-01');
    const [, { id, returnUrl }] = [await buyer.start(), await buyer.approve(), await buyer.start()];
    await buyer.visit(returnUrl);
    expect((await record('2026/10-01')).id).toBe(id);
    for (const other of ['2026/1-001', '2026/10-01\0', ''])
      await expect(record(other)).rejects.toMatchObject({ code: 'not_found' });
  });

  it('is not guessed at when two payments have it', async () => {
    const first = await withNumber('A-1');
    const second = await stage({
      databaseUrl: first.databaseUrl,
      priceOrder: () => ({
        currency: 'USD',
        items: [{ name: 'Part', unitPrice: '5.00' }],
        invoiceNumber: 'A-1',
      }),
    });
    const ids = [(await second.buyer.buy()).id, (await first.buyer.buy()).id];
    const { message } = await first.record('A-1').catch((error) => error);
    for (const id of ids) expect(message).toContain(id);
  });
});
