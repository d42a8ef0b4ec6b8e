import { describe, expect, it } from 'vitest';
import { DAY, MINUTE } from '../../packages/server/src/core/time.js';
import { IN_DOUBT } from '../support/gateway.js';
import { holdCall } from '../support/stage.js';
import { openDesk } from './desk.fixture.js';

/** The desk, open on an order of 90.00 USD. */
async function atOrder(order, options) {
  const desk = await openDesk(options);
  const record = await desk.sell(order);
  await desk.open(`orders/${record.id}`, record.orderNumber);
  return { ...desk, ...record };
}

/** Lets the next such request reach the server, and loses its answer. */
const loseAnswer = (page, action) =>
  page.route(`**/${action}`, (route) => route.fetch().then(() => route.abort()), { times: 1 });

describe('an order at the desk', () => {
  it('names each refund that may have run twice before it marks them as checked', async () => {
    const { begin, confirm, says, shows, button, dialog, simulator, record, id } = await atOrder();
    for (const amount of ['10.00', '20.00']) {
      simulator.script({ call: 'refund', drop: 'after' });
      simulator.script({ call: 'refund', skipDuplicateCheck: true });
      await begin('Refund', amount);
      await confirm(`Refund $${amount}`);
      await says(`Refunded $${amount}`);
    }
    await shows('May have happened twice: the refund of $20.00');
    await button('Resolve').first().click();
    await dialog.waitFor();
    expect(await dialog.getByRole('listitem').allInnerTexts()).toEqual([
      'May have happened twice: the refund of $10.00',
      'May have happened twice: the refund of $20.00',
    ]);
    await confirm('Mark all as checked');
    await says('Resolved');
    expect((await record(id)).attention).toEqual([]);
  });
});

describe('a refund at the desk', () => {
  it('is made once by a double click, and once more when that is meant', async () => {
    const { begin, confirm, says, shows, dialog, books, page, simulator } = await atOrder();
    const slow = holdCall(simulator, 'refund', 'before');
    await begin('Refund', '10.00');
    await dialog.getByRole('button', { name: 'Refund $10.00' }).dblclick();
    await slow.reached;
    await page.keyboard.press('Enter');
    slow.release();
    await says('Refunded $10.00');
    expect(books()).toEqual(['sale 90.00', 'refund 10.00']);

    await begin('Refund', '10.00');
    await confirm('Refund $10.00');
    await shows('-$20.00');
    expect(books()).toEqual(['sale 90.00', 'refund 10.00', 'refund 10.00']);
  });

  it('is made once if the page is reloaded while it is on its way', async () => {
    const { begin, confirm, says, shows, button, books, page, simulator, offers } = await atOrder();
    const slow = holdCall(simulator, 'refund', 'after');
    await begin('Refund', '10.00');
    await confirm('Refund $10.00');
    await slow.reached;
    await page.reload();
    await shows('“Refund $10.00” got no answer');
    expect(await offers()).toEqual(['Ship']);
    slow.release();
    await button('Send it again').click();
    await says('Refunded $10.00');
    expect(books()).toEqual(['sale 90.00', 'refund 10.00']);
    expect(await offers()).toEqual(['Ship', 'Refund']);
  });

  it('keeps its key through a lost answer, another tab and the end of the session', async () => {
    const { begin, confirm, says, shows, button, books, page, context } = await atOrder();
    const other = await context.newPage();
    await other.goto(page.url());
    await other.getByRole('button', { name: 'Refund' }).click();

    await loseAnswer(page, 'refund');
    await begin('Refund', '10.00');
    await confirm('Refund $10.00');
    await shows('got no answer');
    await other.getByLabel('Amount in').fill('10.00');
    await other.getByRole('button', { name: 'Refund $10.00' }).click();
    await other.getByText('Nothing was sent').waitFor();
    // Chromium slows down a tab that lies behind another.
    await other.close();

    const cookies = await context.cookies();
    await context.clearCookies();
    await button('Send it again').click();
    await shows('Your session has ended');
    await context.addCookies(cookies);
    await page.reload();
    await button('Send it again').click();
    await says('Refunded $10.00');
    expect(books()).toEqual(['sale 90.00', 'refund 10.00']);
  });

  it('may be dropped only if the server never had it, and no other tab has acted since', async () => {
    const { begin, confirm, says, shows, button, books, page, context, offers } = await atOrder();
    await context.route('**/refund', (route) =>
      route.fulfill({ status: 502, body: 'Bad Gateway' }),
    );
    await begin('Refund', '10.00');
    await confirm('Refund $10.00');
    await shows('it may have gone through');
    expect(await button('Drop it').count()).toBe(0);
    await page.clock.setFixedTime(Date.now() + 11 * MINUTE);
    await page.reload();
    await button('Drop it').waitFor();
    async function inAnotherTab(name, answer) {
      const other = await context.newPage();
      await other.goto(page.url());
      await other.getByRole('button', { name }).click();
      await other.locator('.notice').filter({ hasText: answer }).waitFor();
      await other.close();
    }

    await inAnotherTab('Send it again', 'It is not known whether');
    await button('Drop it').click();
    await says('Nothing was dropped');
    // That sending may be on its way in its turn.
    expect(await button('Drop it').count()).toBe(0);

    await page.clock.setFixedTime(Date.now() + 22 * MINUTE);
    await inAnotherTab('Drop it', 'dropped');
    await button('Send it again').click();
    await says('Nothing was sent');
    expect(await offers()).toEqual(['Ship', 'Refund']);
    expect(books()).toEqual(['sale 90.00']);
  });

  it('that PayPal leaves in doubt stops all others until it is resolved', async () => {
    const scene = await atOrder();
    const { begin, confirm, says, button, dialog, simulator, offers, pass, open, main } = scene;
    simulator.script({ call: 'refund', ...IN_DOUBT });
    await begin('Refund', '10.00');
    await confirm('Refund $10.00');
    await says('It is not known yet whether the refund of $10.00 went through');
    expect(await offers()).toEqual(['Ship']);

    await pass(2 * MINUTE);
    await open('', 'Today');
    await main.getByRole('link', { name: 'PayPal has not confirmed' }).click();
    await button('Resolve').click();
    await dialog.getByLabel('It did not go through').check();
    await dialog.getByLabel('Note').fill('Not in the account');
    await scene.audit('resolving');
    await confirm('Record the outcome');
    await says('Resolved');
    await scene.shows('Resolved by hand: Not in the account');
    expect(await scene.record(scene.id)).toMatchObject({
      attention: [],
      refundableAmount: '90.00',
    });
    expect(await offers()).toEqual(['Ship', 'Refund']);
    expect(scene.books()).toEqual(['sale 90.00']);
  });
});

describe('billing at the desk', () => {
  it('charges an agreement once through a lost answer, and cancels it', async () => {
    const scene = await atOrder({ agreement: 'Refills' });
    const { begin, confirm, says, button, books, page, simulator, main, offers } = scene;
    await main.getByRole('link', { name: scene.agreementId }).click();
    await loseAnswer(page, 'charge');
    await begin('Charge', '7.25');
    await confirm('Charge $7.25');
    await says('It is not known whether “Charge $7.25” went through');
    await scene.open('', 'Today');
    await page.reload();
    await main.getByRole('link', { name: 'Look into it' }).click();
    await button('Send it again').click();
    await says('The buyer paid $7.25');
    expect(books()).toEqual(['sale 90.00', 'sale 7.25']);

    const elsewhere = { amount: '7.25', currency: 'USD', idempotencyKey: 'elsewhere' };
    await scene.payflow.agreements.charge(scene.agreementId, elsewhere);
    await begin('Charge', '7.25');
    await confirm('Charge $7.25');
    await says('is a new charge of $7.25');
    expect(books()).toHaveLength(3);

    simulator.script({ call: 'charge', ...IN_DOUBT });
    await begin('Charge', '7.25');
    await confirm('Charge $7.25');
    await says('It is not known yet');
    expect(await offers()).toEqual(['Cancel agreement']);

    await button('Cancel agreement').click();
    await confirm('Cancel agreement');
    await says('Canceled at PayPal');
    expect(simulator.agreements()).toMatchObject([{ status: 'canceled' }]);
    expect(await offers()).toEqual([]);
  });

  it('retries the failed payment of a profile, and cancels the profile', async () => {
    const desk = await openDesk();
    const { sell, pass, open, main, button, confirm, says, simulator, books } = desk;
    const schedule = { amount: '15.00', period: 'weekly' };
    await desk.ago(7 * DAY + MINUTE, async () => {
      await sell({ agreement: { description: 'Tea club', type: 'RecurringBilling', schedule } });
      await pass();
      simulator.failNextPayment(simulator.profiles()[0].id);
    });
    await open('', 'Today');
    await main.getByRole('link', { name: 'A payment of $15.00 failed' }).click();
    await button('Retry payment').click();
    await confirm('Retry $15.00');
    await says('was tried again');
    expect(books()).toEqual(['sale 90.00', 'sale 15.00']);
    await button('Cancel profile').click();
    await confirm('Cancel profile');
    await says('Canceled at PayPal');
    expect(simulator.profiles()).toMatchObject([{ status: 'DEACTIVATED BY MERCHANT' }]);
  });
});
