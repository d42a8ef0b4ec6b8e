import { describe, expect, it } from 'vitest';
import { approve, payButton, visitShop } from './journey.fixture.js';

const NO_STORAGE = `<script>Object.defineProperty(window, 'sessionStorage', {
  get() { throw new DOMException('Blocked', 'SecurityError'); } })</script>`;
const WITNESS = `<script>addEventListener('pageshow', (event) => (window.cached = event.persisted))</script>`;

/** The buyer is charged, and the backend cannot find that out. */
function leaveInDoubt({ simulator }, fault = { run: true, answer: { RESULT: '104' } }) {
  simulator.configure({ sendIpns: false });
  simulator.script({ call: 'do', ...fault });
  simulator.script((call) => (call === 'inquiry' ? { drop: 'before' } : undefined));
}

/** Playwright loses its hold on a page restored from the cache, so this speaks to Chromium itself. */
async function drive({ context, page }) {
  const session = await context.newCDPSession(page);
  const run = async (expression) =>
    (await session.send('Runtime.evaluate', { expression, returnByValue: true })).result.value;
  const element = `document.querySelector('payflow-checkout')`;
  return {
    run,
    /** The page can be gone before Chromium answers. The step that follows checks where it went. */
    leave: (expression) =>
      run(expression).catch((error) => expect(error.message).toContain('navigated')),
    until: (expression, value) => expect.poll(() => run(expression)).toBe(value),
    element,
    status: `${element}.shadowRoot.querySelector('p').textContent.trim()`,
    button: `${element}.shadowRoot.querySelector('button')`,
  };
}

it.each([
  ['with storage', ''],
  ['with storage blocked', NO_STORAGE],
])(
  'reloads %s go on confirming, on the button that was pressed, and report once',
  async (_, script) => {
    const visit = await visitShop({
      body: script + '<payflow-checkout sku="mug"></payflow-checkout>'.repeat(2),
    });
    const { page } = visit;
    const popup = await visit.openPopup(() => visit.button.last().click());
    await payButton(popup).waitFor();
    await page.reload();
    leaveInDoubt(visit, { drop: 'after', times: Infinity });
    await approve(popup);
    await visit.shows('Confirming');
    await expect.poll(visit.charges).toEqual(['12.50 USD']);

    await page.reload();
    await visit.shows('Confirming');
    expect(await page.getByRole('status').first().textContent()).toMatch(/^\s*$/);
    await visit.button.last().click({ force: true });
    expect(await visit.button.last().getAttribute('aria-disabled')).toBe('true');
    expect([await page.locator('[part=action]').count(), visit.outcomes()]).toEqual([0, []]);

    visit.simulator.clearFaults();
    await visit.shows('Paid $12.50');
    await page.reload({ waitUntil: 'networkidle' });
    await visit.reported('success');
    expect(visit.calls('set')).toHaveLength(1);
    expect(visit.charges()).toEqual(['12.50 USD']);
  },
);

describe.each([true, false])('Back, with the back-forward cache %s', (cached) => {
  const body = `${WITNESS}
    <payflow-checkout sku="mug" mode="redirect"></payflow-checkout>`;

  it('offers no second payment while the first is in doubt', async () => {
    const visit = await visitShop({ body, full: cached });
    const tab = await drive(visit);
    leaveInDoubt(visit);
    await visit.button.click();
    await approve(visit.page);
    await visit.shows('Confirming');
    await tab.leave('history.go(-2)');
    await tab.until('location.search === "" && window.cached', cached);
    await tab.until(tab.status, 'Confirming your payment…');
    await tab.run(`${tab.button}.click()`);
    await tab.until(`${tab.button}.ariaDisabled`, 'true');
    expect(visit.calls('set')).toHaveLength(1);
    expect(visit.charges()).toEqual(['12.50 USD']);
  });

  it('from PayPal lets a click buy the new cart, and the old one can never be paid', async () => {
    const visit = await visitShop({ body, full: cached });
    const tab = await drive(visit);
    await visit.button.click();
    await payButton(visit.page).waitFor();
    const oldUrl = visit.page.url();
    await tab.leave('history.back()');
    await tab.until('window.cached', cached);
    await tab.until(tab.status, '');
    await tab.leave(`${tab.element}.quantity = 2; ${tab.button}.click()`);
    await tab.until(`location.search.includes('token=')`, true);
    await fetch(visit.simulator.approve(oldUrl));
    await fetch(visit.simulator.approve(await tab.run('location.href')));
    expect(visit.outcomes()).toEqual([]);
    expect(visit.charges()).toEqual(['25.00 USD']);
  });
});
