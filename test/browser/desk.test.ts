import { readFile } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { fileWith } from '../support/files.js';
import { startMailServer } from '../support/mail-server.js';
import { startWebhook } from '../support/webhook.js';
import { PASSWORD, openDesk } from './desk.fixture.js';

const numbersIn = (place) => place.locator('.row .number').allInnerTexts();

describe('signing in to the desk', () => {
  it('refuses a wrong password, opens the page asked for, signs out, and limits attempts', async () => {
    const scene = await openDesk({ signedIn: false });
    const { page, open, sell, shows, button, main, audit, desk, context } = scene;
    const { id, orderNumber } = await sell();
    await open(`orders/${id}`, 'Order desk');
    await page.keyboard.type('not the password\n');
    await shows('That is not the password.');
    expect(await main.innerText()).not.toContain(orderNumber);
    await audit('refused');

    await page.keyboard.type(`${PASSWORD}\n`);
    await shows(`Order ${orderNumber}`);
    await page.getByRole('button', { name: 'Sign out' }).click();
    await shows('You are signed out.');
    await page.reload();
    await button('Sign in').waitFor();

    const wrong = { headers: { Origin: new URL(desk).origin }, data: { password: 'wrong' } };
    for (let attempt = 0; attempt < 10; attempt++)
      await context.request.post(`${desk}/session`, wrong);
    await page.keyboard.type(`${PASSWORD}\n`);
    await shows('too many attempts. Try again in 15 minutes.');
  });
});

describe('the desk', () => {
  it('finds and filters orders, with abandoned checkouts out of the way', async () => {
    const { sell, buyer, record, open, main, page, shows } = await openDesk();
    const first = await sell({ reference: 'cart 7' }, { buyer: { email: 'ada+1@example.com' } });
    const held = await sell({ intent: 'authorization' });
    const left = await record((await buyer.start()).id);
    const lists = (...orders) =>
      expect.poll(() => numbersIn(main)).toEqual(orders.map(({ orderNumber }) => orderNumber));
    const search = main.getByLabel('Find an order');
    await open('orders', 'Orders');
    await lists(held, first);
    for (const [text, found] of [
      ['cart 7', first],
      [left.orderNumber, left],
      ['ADA+1@', first],
      [held.operations[0].ppref, held],
    ]) {
      await search.fill(text);
      await search.press('Enter');
      await lists(found);
    }
    await main.getByLabel('Show').selectOption('Paid');
    await shows('The filters hide orders that match');
    await search.fill('cart 7');
    await search.press('Enter');
    await main.getByRole('link', { name: first.orderNumber }).click();
    await main.getByRole('link', { name: 'Back to the list' }).click();
    await lists(first);
    await search.fill('');
    await main.getByLabel('Show').selectOption('Abandoned checkouts');
    await lists(left);
    await page.goBack();
    await lists(first);
    expect(await search.inputValue()).toBe('cart 7');
    await Promise.all(Array.from({ length: 50 }, () => buyer.start()));
    await open('orders?show=abandoned', 'Orders');
    await main.getByRole('link', { name: 'Older' }).click();
    await lists(left);
    await open('orders?to=2020-01-01', 'Orders');
    await shows('No order matches');
  });

  it('ships an order by keyboard alone', async () => {
    const { sell, open, page, record, says, dialog, shows } = await openDesk();
    const { id, orderNumber } = await sell();
    const focus = () => page.evaluate(() => document.activeElement.innerText);
    async function tabTo(text) {
      for (let presses = 0; presses < 12 && !(await focus()).startsWith(text); presses++)
        await page.keyboard.press('Tab');
      expect(await focus()).toContain(text);
    }
    await open('', 'Today');
    await tabTo(orderNumber);
    await page.keyboard.press('Enter');
    await expect.poll(focus).toBe(`Order ${orderNumber}`);
    await tabTo('Refund');
    // Held down, the key repeats into the dialog that it has opened.
    await page.keyboard.down('Enter');
    await dialog.waitFor();
    await page.keyboard.down('Enter');
    await page.keyboard.up('Enter');
    await page.keyboard.press('Escape');
    await expect.poll(focus).toBe('Refund');
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('Enter');
    await dialog.waitFor();
    await page.keyboard.type('1Z999\n');
    await says('is marked as shipped');
    expect(await record(id)).toMatchObject({
      shipped: { tracking: '1Z999' },
      refundedAmount: '0.00',
    });
    await open('', 'Today');
    await shows('Nothing needs doing');
  });

  it('says whom a failed event reached, and delivers it again', async () => {
    const [hook, mail] = [await startWebhook(), await startMailServer()];
    const { sell, pass, open, button, says, shows, payflow } = await openDesk({
      ...hook.settings,
      ...mail.settings,
    });
    hook.respond = (response) => response.writeHead(410).end();
    const order = await sell();
    await pass();
    await open('', 'Today');
    await shows('The webhook answered HTTP 410');
    await shows('Reached your code and your mailbox.');
    hook.respond = (response) => response.end();
    await button('Deliver again').click();
    await says('will be sent again');
    await pass();
    const [{ id }] = hook.received;
    expect(hook.received).toMatchObject([{ id }, { id }]);

    await payflow.checkouts.ship(order.id, { tracking: '1Z9' });
    await pass();
    await open(`orders/${order.id}`, order.orderNumber);
    await shows('Reached your mailbox in the buyer’s place, your code, and the webhook.');
  });

  it('keeps a buyer’s text as text on the page, the clipboard, the label and the export', async () => {
    const { sell, open, page, main, button, says, shows } = await openDesk({
      contextOptions: { permissions: ['clipboard-read', 'clipboard-write'] },
    });
    const address = {
      name: '<b>Ada</b>\nByron',
      street: '=1+1',
      city: 'Bonn',
      zip: '53111',
      country: 'DE',
    };
    const { id, orderNumber } = await sell(
      { items: [{ name: '<img src=x>', unitPrice: '90.00', options: { '<b>': '=1+1' } }] },
      { buyer: { firstName: '=1+1', lastName: '<b>\nx', address } },
      { note: '<b>Ring</b>\ntwice' },
    );
    await open(`orders/${id}`, orderNumber);
    for (const text of ['<img src=x>', '<b>: =1+1', '<b>Ring</b>\ntwice', '=1+1 <b> x'])
      await shows(text);
    expect(await main.locator('b, img').count()).toBe(0);

    const label = '<b>Ada</b> Byron\n=1+1\n53111 Bonn\nGermany';
    await button('Copy address').click();
    await shows('Copied');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(label);
    await page.evaluate(() => void (window.print = () => (window.hasPrinted = true)));
    await button('Print address').click();
    await page.emulateMedia({ media: 'print' });
    expect(await page.evaluate(() => [window.hasPrinted, document.body.innerText.trim()])).toEqual([
      true,
      `${label}\nOrder ${orderNumber} · simulator order, do not ship`,
    ]);
    await page.emulateMedia({ media: 'screen' });

    await open('export', 'Export');
    expect(await main.locator('[aria-current=true]').innerText()).toBe('This month');
    await main.getByLabel('Last day').fill('2020-01-01');
    await button('Download CSV').click();
    await says('must not come before');
    await main.getByLabel('Last day').fill('2999-01-01');
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      button('Download CSV').click(),
    ]);
    const [, row, end] = (await readFile(await file.path(), 'utf8')).split('\r\n');
    expect(row).toContain(`sale,${orderNumber},USD,90.00`);
    expect(row).toContain(",'=1+1 <b> x,");
    expect(end).toBe('');
  });

  it('marks an order of another environment, and offers nothing to do with it', async () => {
    const before = await openDesk();
    const { id, orderNumber } = await before.sell();
    const { simulator, databaseUrl } = before;
    const { open, shows, offers, main } = await openDesk({
      simulator,
      databaseUrl,
      env: 'sandbox',
    });
    await open('', 'Today');
    await shows('Nothing needs doing');
    await open('orders', 'Orders');
    expect(await main.getByRole('link', { name: orderNumber }).innerText()).toContain('Simulator');
    await open(`orders/${id}`, orderNumber);
    await shows('This is a simulator record');
    expect(await offers()).toEqual([]);
  });

  it('says when a page cannot be read, and reads it again', async () => {
    const { page, open, shows, button, audit } = await openDesk();
    await page.route('**/takings.json*', (route) => route.abort(), { times: 1 });
    await open('', 'Something is wrong');
    await shows('The server cannot be reached');
    await audit('a failure');
    await button('Try again').click();
    await shows('No takings in these days');
    await audit('an empty desk');
    await open('orders/chk_none', 'Something is wrong');
    await shows('chk_none');
  });

  it.each([
    ['light', 1280],
    ['dark', 360],
  ])(
    'passes the accessibility checks on each screen, %s and %i px wide',
    async (colorScheme, width) => {
      const { sell, pass, record, buyer, open, audit, button, dialog, shows } = await openDesk({
        catalog: fileWith('catalog.csv', 'sku,name,price,currency,stock\nmug,Mug,12.50,USD,1\n'),
        contextOptions: { colorScheme, viewport: { width, height: 800 } },
      });
      await buyer.buy();
      const schedule = { amount: '15.00', period: 'monthly' };
      const { id } = await sell({
        items: [{ name: 'Teapot'.repeat(20), unitPrice: '1090.00' }],
        agreement: { description: 'Tea club', type: 'RecurringBilling', schedule },
      });
      await pass();
      const { orderNumber, agreementId, profileId } = await record(id);
      for (const [path, title, text] of [
        ['', 'Today', 'To ship'],
        ['agreements', 'Billing', 'Tea club'],
        [`agreements/${agreementId}`, 'Tea club', 'Latest orders'],
        ['orders', 'Orders', orderNumber],
        [`profiles/${profileId}`, 'Tea club', '$15.00 every month'],
        ['stock', 'Stock', 'Sold out'],
        ['export', 'Export', 'Last month'],
        [`orders/${id}`, orderNumber, 'The buyer paid $1,090.00'],
      ]) {
        await open(path, title);
        await shows(text);
        await audit(path);
      }
      await button('Refund').click();
      await dialog.waitFor();
      await audit('the dialog');
    },
  );
});
