import { describe, expect, it } from 'vitest';
import { checkoutSheet, checkoutTable } from '../../packages/server/src/cli/merchant/views.js';
import { DAY, HOUR } from '../../packages/server/src/core/time.js';
import { exportOf } from '../support/export.js';
import { startMailServer } from '../support/mail-server.js';
import { stage } from '../support/stage.js';

const reference = 'INV-1001';

/** All that tells the merchant of one purchase. */
async function toldOf(fields, options) {
  const { settings, mails } = await startMailServer();
  const { buyer, payflow, pass, record } = await stage({
    ...settings,
    sweeping: false,
    ...options,
  });
  const checkout = await record((await buyer.buy(fields)).id);
  await pass();
  const [row] = await exportOf(payflow);
  return {
    row,
    mail: mails[0].text,
    list: checkoutTable([checkout]),
    show: checkoutSheet(checkout),
  };
}

describe("a payment under an invoice's reference", () => {
  it('is marked in the export, mail and commands when the page chose its amount', async () => {
    const { row, mail, list, show } = await toldOf({ amount: '1.00', currency: 'USD', reference });
    expect(row).toMatchObject({ gross: '1.00', reference, priced_by: 'page' });
    expect(mail).toContain("The buyer's page chose this amount and the words below.");
    expect(list).toMatch(/CHOSEN BY THE PAGE\n.*INV-1001.*amount and words/);
    expect(show).toMatch(/Chosen by the page\W+amount and words/);
  });

  it('is marked when the page put that reference on an item of the catalogue', async () => {
    const { row, mail, list } = await toldOf({ reference });
    expect(row).toMatchObject({ reference, priced_by: 'catalog' });
    expect(mail).toContain("Reference, chosen by the buyer's page\n  INV-1001");
    expect(mail).not.toContain('chose this amount');
    expect(list).toMatch(/CHOSEN BY THE PAGE\n.*INV-1001.*reference/);
  });

  it("has no mark when the shop's own code wrote it", async () => {
    const order = { currency: 'USD', reference, items: [{ name: 'Kiln', unitPrice: '900.00' }] };
    const { row, mail, list, show } = await toldOf({}, { priceOrder: () => order });
    expect(row).toMatchObject({ reference, priced_by: 'callback' });
    expect(mail + list + show).not.toMatch(/chose/i);
  });

  it("is marked in each renewal's row too", async () => {
    const { buyer, payflow, pass, simulator } = await stage({
      openPeriods: 'weekly',
      sweeping: false,
    });
    await buyer.buy({ amount: '1.00', currency: 'USD', period: 'weekly', reference });
    await pass();
    await pass(8 * DAY);
    await simulator.flushIpns();
    await pass(HOUR);
    expect(await exportOf(payflow)).toMatchObject([
      { type: 'sale', priced_by: 'page' },
      { type: 'subscription', priced_by: 'page' },
    ]);
  });
});
