import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';
import { sharedBrowser } from '../support/browser.js';
import { stage } from '../support/stage.js';
import { keepIntercepting } from './interception.fixture.js';

export const PASSWORD = 'a password for the desk';

const TAGS = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];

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
  const faults = [];
  const browser = await sharedBrowser();
  const context = await browser.newContext({ locale: 'en-US', ...contextOptions });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  context.setDefaultTimeout(30_000);
  context.on('weberror', (error) => faults.push(error.error().message));
  await context.exposeFunction('reportFault', (fault) => faults.push(fault));
  await context.addInitScript(() =>
    document.addEventListener('securitypolicyviolation', (event) =>
      window.reportFault(`${event.violatedDirective} blocked ${event.blockedURI}`),
    ),
  );
  const desk = `${scene.url}/desk`;
  if (signedIn) {
    const headers = { Origin: new URL(desk).origin };
    await context.request.post(`${desk}/session`, { headers, data: { password: PASSWORD } });
  }
  const page = await context.newPage();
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
    confirm: (name) => dialog.getByRole('button', { name, exact: true }).click(),
    says: (text) => page.locator('.notice').filter({ hasText: text }).waitFor(),
    offers: () => main.locator('.title').getByRole('button').allInnerTexts(),
    books: () => scene.simulator.ledger().map(({ type, amount }) => `${type} ${amount}`),
    /** Checks what is shown with axe, and that the page does not scroll sideways. */
    async audit(state) {
      if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
      const found = await page.evaluate(async (runOnly) => {
        const { violations } = await window.axe.run({
          runOnly,
          resultTypes: ['violations'],
          preload: false,
        });
        const isTooWide = document.documentElement.scrollWidth > innerWidth;
        return violations
          .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
          .concat(isTooWide ? 'wider than the window' : []);
      }, TAGS);
      expect.soft(found, state).toEqual([]);
    },
  };
}
