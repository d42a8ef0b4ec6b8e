import helmet from 'helmet';
import { describe, expect, it } from 'vitest';
import { REFUSALS } from '../support/gateway.js';
import { approve, payButton, visitShop } from './journey.fixture.js';

const COOP = { 'Cross-Origin-Opener-Policy': 'same-origin' };

/** Keeps the window that the page opens in `window.opened`. */
const keepWindow = (page) =>
  page.evaluate(() => {
    const open = window.open.bind(window);
    window.open = (...parameters) => (window.opened = open(...parameters));
  });

describe('while the gateway is slow', () => {
  it('the window is already open, and goes to PayPal later', async () => {
    const visit = await visitShop();
    const release = visit.hold('set');
    const popup = await visit.openPopup();
    await popup.getByText('Opening PayPal').waitFor();
    await visit.shows('Opening PayPal');
    release();
    await approve(popup);
    await visit.reported('success');
    expect(visit.charges()).toEqual(['12.50 USD']);
  });

  it('a refusal closes the window, with one error', async () => {
    const visit = await visitShop();
    const release = visit.hold('set', REFUSALS.wrongLogin);
    const popup = await visit.openPopup();
    release();
    await visit.shows('not available');
    await expect.poll(() => popup.isClosed()).toBe(true);
    await visit.reported('error');
  });

  it('closing the window cancels once, drops the late token, and the next click works', async () => {
    const visit = await visitShop();
    const release = visit.hold('set');
    await (await visit.openPopup()).close();
    await visit.reported('cancel');
    const dropped = visit.page.waitForResponse('**/cancel');
    release();
    expect(await (await dropped).json()).toMatchObject({ status: 'canceled' });

    await approve(await visit.openPopup());
    await visit.reported('cancel', 'success');
    expect(visit.charges()).toEqual(['12.50 USD']);
  });

  it('the buyer sees "confirming", and cannot pay again', async () => {
    const visit = await visitShop();
    const release = visit.hold('do');
    const approval = approve(await visit.openPopup());
    await visit.shows('Confirming');
    await visit.button.click({ force: true });
    release();
    await approval;
    await visit.reported('success');
    expect(visit.calls('set')).toHaveLength(1);
  });
});

describe('while PayPal is open', () => {
  it('a triple click, and a click later on, make one window and one payment', async () => {
    const visit = await visitShop();
    const popup = await visit.openPopup(() => visit.button.click({ clickCount: 3 }));
    await payButton(popup).waitFor();
    await visit.button.click();
    expect(visit.context.pages()).toHaveLength(2);
    await approve(popup);
    await visit.reported('success');
    expect(visit.calls('set')).toHaveLength(1);
    expect(visit.charges()).toEqual(['12.50 USD']);
  });

  it('Cancel closes the window, and a late approval charges nothing', async () => {
    const visit = await visitShop();
    const popup = await visit.openPopup();
    await payButton(popup).waitFor();
    const approvalUrl = popup.url();
    await visit.action('Cancel').click();
    await visit.reported('cancel');
    await expect.poll(() => popup.isClosed()).toBe(true);
    await fetch(visit.simulator.approve(approvalUrl));
    expect(visit.charges()).toEqual([]);
  });

  it.each(['at once', 'after a funding failure'])('closing the window %s cancels', async (when) => {
    const visit = await visitShop({
      body: '<payflow-checkout sku="mug"></payflow-checkout><iframe></iframe>',
    });
    await visit.page.clock.install();
    await keepWindow(visit.page);
    const popup = await visit.openPopup();
    if (when !== 'at once') {
      const release = visit.hold('do');
      const approval = approve(popup, 'funding-failure');
      await visit.shows('Confirming');
      release();
      await approval;
      await popup.getByText('Your funding source failed').waitFor();
      await visit.shows('Choose another one');
    }
    await payButton(popup).waitFor();
    await visit.page.clock.pauseAt(Date.now() + 5000);
    await visit.page.clock.runFor(200);
    // Playwright keeps every window focused, so the focus is brought back from a frame instead.
    await visit.page.evaluate(() => {
      window.opened.close();
      frames[0].focus();
      window.focus();
    });
    // The clock is resumed in every window that Playwright still knows.
    await expect.poll(() => popup.isClosed()).toBe(true);
    await visit.page.clock.resume();
    await visit.reported('cancel');
    expect(visit.events[0].checkout.status).toBe('canceled');
    expect(visit.charges()).toEqual([]);
  });

  it('a lost window can be brought back, for the same payment', async () => {
    const visit = await visitShop();
    visit.simulator.setPageHeaders(COOP);
    const lost = await visit.openPopup();
    await payButton(lost).waitFor();
    await lost.close();
    await approve(await visit.openPopup(() => visit.action('Show the window').click()));
    await visit.reported('success');
    expect(visit.calls('set')).toHaveLength(1);
  });
});

describe('without the shop', () => {
  it('frozen, the return page completes the payment and links back', async () => {
    const visit = await visitShop();
    // As in a browser that will not let the page close itself.
    await visit.context.addInitScript('window.close = () => {}');
    const popup = await visit.openPopup();
    await payButton(popup).waitFor();
    const shop = await visit.context.newCDPSession(visit.page);
    const paused = new Promise((resolve) => shop.once('Debugger.paused', resolve));
    await shop.send('Debugger.enable');
    await shop.send('Debugger.pause');
    await paused;
    await approve(popup);
    await popup.getByText('Paid $12.50').waitFor();
    const link = await popup.getByRole('link', { name: 'Back to the shop' }).getAttribute('href');
    expect(new URL(link).origin).toBe(visit.shop.origin);
    expect(visit.outcomes()).toEqual([]);
    expect(visit.charges()).toEqual(['12.50 USD']);
  });

  it('closed, the popup pays once and the merchant hears once', async () => {
    const visit = await visitShop();
    const popup = await visit.openPopup();
    await payButton(popup).waitFor();
    await visit.page.close();
    await approve(popup);
    await expect
      .poll(() => visit.backend.events.map(({ type }) => type))
      .toEqual(['checkout.paid']);
    expect(visit.calls('do')).toHaveLength(1);
    expect(visit.charges()).toEqual(['12.50 USD']);
  });
});

describe('under Cross-Origin-Opener-Policy', () => {
  it.each([
    ['the shop', COOP, {}],
    ['PayPal', {}, COOP],
  ])('from %s, a window that reads as closed still ends in success', async (_, shop, paypal) => {
    const visit = await visitShop({ headers: shop });
    visit.simulator.setPageHeaders(paypal);
    await visit.page.clock.install();
    await keepWindow(visit.page);
    const popup = await visit.openPopup();
    await payButton(popup).waitFor();
    await visit.page.waitForFunction(() => window.opened.closed);
    await visit.page.clock.runFor(10_000);
    await approve(popup);
    await visit.reported('success');
    expect(visit.charges()).toEqual(['12.50 USD']);
  });

  it('from Helmet on the backend, the popup pays and closes', async () => {
    const visit = await visitShop({ backendOptions: { middleware: [helmet()] } });
    const popup = await visit.openPopup();
    await approve(popup);
    await visit.reported('success');
    await expect.poll(() => popup.isClosed()).toBe(true);
    expect(visit.charges()).toEqual(['12.50 USD']);
  });
});
