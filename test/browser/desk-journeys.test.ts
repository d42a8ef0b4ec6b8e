import { describe, expect, it } from 'vitest';
import { DAY } from '../../packages/server/src/core/time.js';
import { ON_PAYFLOW, REFUSALS } from '../support/gateway.js';
import { openDesk } from './desk.fixture.js';

// These run on both gateways.

describe('a merchant at the desk', () => {
  it('reauthorizes, ships, captures in parts, and refunds across the captures', async () => {
    const desk = await openDesk();
    const { begin, confirm, says, button, dialog, books, simulator, offers, main } = desk;
    await desk.ago(23 * DAY, () => desk.sell({ intent: 'authorization' }));
    await desk.open('', 'Today');
    await main.getByRole('link', { name: 'Capture $90.00 before' }).click();
    await button('Reauthorize').click();
    await confirm('Reauthorize');
    await says('The authorization was renewed');
    await button('Ship').click();
    await confirm('Mark as shipped');
    await desk.shows('Shipped, but $90.00 is not captured');
    await begin('Capture', '30');
    await confirm('Capture $30.00');
    await says('Captured $30.00');
    await begin('Capture', '20,50');
    await dialog.getByLabel('Release whatever is left').check();
    await confirm('Capture $20.50');
    await says('Captured $20.50');
    await begin('Refund', '40.00');
    await dialog.getByText('$10.00 from the capture of $20.50').waitFor();
    simulator.script({ call: 'refund', ...REFUSALS.declined });
    await confirm('Refund $40.00');
    await says('The other $10.00 was not sent.');
    await begin('Refund', '40.00');
    await confirm('Refund $40.00');
    await says('Refunded $30.00. Refunded $10.00.');
    await button('Undo shipping').click();
    await confirm('Mark as not shipped');
    await says('no longer marked as shipped');

    expect(await offers()).toEqual(['Ship', 'Refund']);
    await desk.shows('Kept, before PayPal’s fees\t$10.50');
    expect(books().slice(1)).toEqual([
      'reauthorization 90.00',
      'capture 30.00',
      'capture 20.50',
      'refund 30.00',
      'refund 10.00',
    ]);
    const [, , first, second, ...refunds] = simulator.ledger();
    expect(refunds.map(({ parentPpref }) => parentPpref)).toEqual([first.ppref, second.ppref]);
  });

  it('moves nothing by a wrong amount, an old page or a refusal, and is told why', async () => {
    const desk = await openDesk();
    const { begin, confirm, says, dialog, books, simulator, payflow } = desk;
    const { id, orderNumber } = await desk.sell();
    await desk.open(`orders/${id}`, orderNumber);
    await begin('Refund', '91');
    await confirm('Refund $91.00');
    await dialog.getByText('Only $90.00 is left to refund.').waitFor();

    await payflow.checkouts.refund(id, { amount: '10.00', idempotencyKey: 'elsewhere' });
    await dialog.getByLabel('Amount in').fill('10.00');
    await dialog.getByRole('alert').waitFor({ state: 'detached' });
    await confirm('Refund $10.00');
    await says(
      'was not done, because this page was out of date. Since you opened it: Refunded $10.00.',
    );

    // These raise the version, and change nothing that the merchant sees.
    await simulator.flushIpns();
    simulator.script({ call: 'refund', ...REFUSALS.declined });
    await begin('Refund', '5.00');
    await confirm('Refund $5.00');
    await says('The refund of $5.00 did not go through. PayPal said');
    await desk.shows('A refund of $5.00 failed');
    expect(books()).toEqual(['sale 90.00', 'refund 10.00']);
  });

  it('finds on Today what may cost money, and deals with it there', async () => {
    const desk = await openDesk({ timeZone: 'Pacific/Kiritimati' });
    const { sell, simulator, open, main, button, confirm, says, shows, dialog } = desk;
    const bounced = await sell({}, { outcome: 'echeck' });
    simulator.bounce(bounced.operations[0].ppref);
    const { ppref } = (await sell({ digital: true })).operations[0];
    simulator.openDispute(ppref, { hold: false });
    await simulator.flushIpns();
    simulator.winDispute(ppref);
    await open('', 'Today');
    await shows('Pacific/Kiritimati, the shop’s time zone');
    expect(await main.locator('.kept b').innerText()).toBe('$90.00');

    await main.getByRole('link', { name: 'The payment of $90.00 failed' }).click();
    await button('Dismiss').click();
    await confirm('Dismiss');
    await says('dismissed');
    await open('', 'Today');
    await main.locator('.row').click();
    await button(ON_PAYFLOW ? 'Mark as closed' : 'Ask PayPal now').click();
    if (ON_PAYFLOW) {
      await dialog.getByLabel('I won').check();
      await confirm('Mark as closed');
    }
    await shows('Case won');
    await open('', 'Today');
    await shows('Nothing needs doing');
    expect(simulator.ledger().map(({ status }) => status)).toEqual(['failed', 'completed']);
  });
});
