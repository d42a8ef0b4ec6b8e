import helmet from 'helmet';
import { describe, expect, it } from 'vitest';
import { approve, payButton, visitShop } from './journey.fixture.js';

const COOP = { 'Cross-Origin-Opener-Policy': 'same-origin' };

/** Keeps the window that the page opens in `window.opened`. */
const keepWindow = (page) =>
  page.evaluate(() => {
    const open = window.open.bind(window);
    window.open = (...parameters) => (window.opened = open(...parameters));
  });

describe('while PayPal is open', () => {
  it('closing the window cancels, even after a funding failure', async () => {
    const visit = await visitShop({
      body: '<payflow-checkout sku="mug"></payflow-checkout><iframe></iframe>',
      full: true,
    });
    await visit.page.clock.install();
    await keepWindow(visit.page);
    const popup = await visit.openPopup();
    const release = visit.hold('do');
    const approval = approve(popup, 'funding-failure');
    await visit.shows('Confirming');
    release();
    await approval;
    await popup.getByText('Your funding source failed').waitFor();
    await visit.shows('Choose another one');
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
    const visit = await visitShop({ full: true });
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
