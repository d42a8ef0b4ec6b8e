import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startBackend } from '../support/backend.js';
import { startShop } from '../support/shop.js';
import { EXPRESS, order } from './review.fixture.js';

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Runs in the browser, and looks inside the widget too. */
function find(selector) {
  const widget = document.querySelector('payflow-checkout');
  return widget?.shadowRoot?.querySelector(selector) ?? document.querySelector(selector);
}

const listeners = `<script>
  const heard = [];
  addEventListener('error', ({ message }) => heard.push(message));
  addEventListener('unhandledrejection', ({ reason }) => heard.push(String(reason)));
  for (const name of ['success', 'pending', 'cancel', 'error'])
    addEventListener('payflow-' + name, () => heard.push(name));
</script>`;

const [BUTTON, APPROVE, GIVE_UP] = ['[part=button]', '[value=approve]', '[value=cancel]'];

/**
 * The journeys for browsers that Playwright cannot drive. `openTab(url)` gives a tab, which has
 * `read(expression)`, `click(expression)`, `popup()` and `popupCount()`. A popup has the first two.
 */
export function testJourneys(openTab) {
  async function visit(attributes, backendOptions = {}) {
    const shop = await startShop();
    const backend = await startBackend({ allowedOrigins: [shop.origin], ...backendOptions });
    onTestFinished(() => Promise.all([backend.close(), shop.close()]));
    shop.serve(`${listeners}<script src="${backend.url}/widget.js" async></script>
      <payflow-checkout sku="mug" ${attributes}></payflow-checkout>`);
    const tab = await openTab(`${shop.origin}/`);
    const element = (selector) => `(${find})(${JSON.stringify(selector)})`;
    const shows = (selector, text) =>
      expect.poll(() => tab.read(`${element(selector)}?.textContent ?? ''`)).toContain(text);
    const press = async (selector, window = tab) => {
      await expect.poll(() => window.read(`!!${element(selector)}`)).toBe(true);
      await window.click(element(selector));
    };
    const charges = () => backend.simulator.ledger().map(({ type, amount }) => `${type} ${amount}`);
    return {
      tab,
      shows,
      press,
      charges,
      async toPayPal(mode) {
        await press(BUTTON);
        const paypal = mode === 'popup' ? await tab.popup() : tab;
        await expect.poll(() => paypal.read('document.title')).toContain('Simulator');
        return paypal;
      },
      async ends(status, events, ledger) {
        await shows('[part=status]', status);
        expect(await tab.read('heard')).toEqual(events);
        expect(await tab.read('location.href')).toBe(`${shop.origin}/`);
        expect(charges()).toEqual(ledger);
        await expect.poll(() => tab.popupCount()).toBe(0);
      },
    };
  }

  it.each(['popup', 'redirect'])('cancels at PayPal and then pays, by %s', async (mode) => {
    const { press, toPayPal, ends } = await visit(`mode="${mode}"`);
    await press(GIVE_UP, await toPayPal(mode));
    await ends('canceled', ['cancel'], []);

    await press(APPROVE, await toPayPal(mode));
    const earlier = mode === 'popup' ? ['cancel'] : [];
    await ends('Paid $12.50', [...earlier, 'success'], ['sale 12.50']);
  });

  it.each(['popup', 'redirect'])('pays with the shipping picked at review, by %s', async (mode) => {
    const { shows, press, toPayPal, charges, ends } = await visit(
      `mode="${mode}" user-action="continue"`,
      { priceOrder: () => order },
    );
    await press(APPROVE, await toPayPal(mode));
    await press('[part=review] label:last-of-type input');
    await shows('[part=confirm]', `Pay $${EXPRESS}`);
    expect(charges()).toEqual([]);
    await press('[part=confirm]');
    await ends(`Paid $${EXPRESS}`, ['success'], [`sale ${EXPRESS}`]);
  });

  it("closes the popup at the widget's Cancel", async () => {
    const { shows, press, toPayPal, ends } = await visit('');
    await toPayPal('popup');
    await shows('[part=action]:last-child', 'Cancel');
    await press('[part=action]:last-child');
    await ends('canceled', ['cancel'], []);
  });
}
