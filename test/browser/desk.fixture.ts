import { expect, vi } from 'vitest';
import { stage } from '../support/stage.js';
import { violationsIn } from './axe.fixture.js';
import { keepIntercepting } from './interception.fixture.js';
import { openTab } from './tab.fixture.js';

export const PASSWORD = 'a password for the desk';

/**
 * A shop, and a merchant whose browser has signed in but has opened nothing yet. The test fails if
 * the desk has an uncaught error or breaks its content security policy.
 */
export async function openDesk({ signedIn = true, contextOptions, ...options } = {}) {
  let next;
  const scene = await stage({
    deskPassword: PASSWORD,
    sweeping: false,
    priceOrder: () => next,
    ...options,
  });
  const { context, page } = await openTab({ contextOptions });
  const desk = `${scene.url}/desk`;
  if (signedIn) {
    const headers = { Origin: new URL(desk).origin };
    await context.request.post(`${desk}/session`, { headers, data: { password: PASSWORD } });
  }
  await keepIntercepting(page);

  const main = page.locator('main');
  const dialog = page.getByRole('dialog');
  const button = (name) => main.getByRole('button', { name, exact: true });
  const shows = (text) => expect.poll(() => main.innerText()).toContain(text);
  return {
    ...scene,
    context,
    page,
    desk,
    main,
    dialog,
    button,
    shows,
    /** Sells a teapot for 90.00 USD, unless `order` says otherwise. */
    async sell(order = {}, approval = {}, request = {}) {
      next = { currency: 'USD', items: [{ name: 'Teapot', unitPrice: '90.00' }], ...order };
      return scene.record((await scene.buyer.buy(request, approval)).id);
    },
    /** Opens a screen, and waits until it has been read. */
    async open(path, title) {
      await page.goto(`${desk}#/${path}`);
      await page.getByRole('heading', { level: 1, name: title }).waitFor();
      await page.locator('main[aria-busy=true]').waitFor({ state: 'detached' });
    },
    /** Runs `work` with the server's clock set back. Setting the browser's would cost a new context. */
    async ago(ms, work) {
      vi.setSystemTime(Date.now() - ms);
      await work().finally(() => vi.useRealTimers());
      await scene.pass();
    },
    async begin(action, amount) {
      await button(action).click();
      await dialog.getByLabel('Amount in').fill(amount);
    },
    confirm: (name) => dialog.getByRole('button', { name, exact: true }).click(),
    says: (text) => page.locator('.notice').filter({ hasText: text }).waitFor(),
    offers: () => main.locator('.title').getByRole('button').allInnerTexts(),
    books: () => scene.simulator.ledger().map(({ type, amount }) => `${type} ${amount}`),
    /** Checks what is shown with axe, and that the page does not scroll sideways. */
    async audit(state) {
      const found = await violationsIn(page);
      if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
        found.push('wider than the window');
      expect.soft(found, state).toEqual([]);
    },
  };
}
