import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { holdRequest } from './interception.fixture.js';
import { visitShop } from './journey.fixture.js';

const docs = readFileSync(new URL('../../docs/reference/appearance.md', import.meta.url), 'utf8');
const [RESERVATION] = /^payflow-checkout:not\(:defined\) {[^}]*}/m.exec(docs);

const BUTTON = '<payflow-checkout sku="mug"></payflow-checkout>';

/** Loads the page again with one request held until it has painted, and sums the shifts after it. */
async function shiftFrom({ page }, path, isReady) {
  const painted = () =>
    page.evaluate(async () => {
      for (let frames = 0; frames < 3; frames++) await new Promise(requestAnimationFrame);
    });
  const { held } = await holdRequest(page, `**${path}`);
  await page.reload({ waitUntil: 'domcontentloaded' });
  const route = await held;
  await painted();
  await page.evaluate(() => {
    window.shift = 0;
    new PerformanceObserver((list) => {
      for (const { value } of list.getEntries()) window.shift += value;
    }).observe({ type: 'layout-shift' });
  });
  await route.continue();
  await isReady.waitFor();
  await painted();
  return page.evaluate(() => window.shift);
}

describe('the layout', () => {
  it('stays still when the script arrives, given the documented rule', async () => {
    const visit = await visitShop({ routed: true });
    const shiftWith = (css, body) => {
      visit.shop.serve(
        `<script src="${visit.backend.url}/widget.js" async></script>
          <style nonce="shop">${css}</style>${body}<p>Free returns</p>`,
        { 'Content-Security-Policy': "style-src 'nonce-shop'" },
      );
      return shiftFrom(visit, '/widget.js', visit.button);
    };
    const row = `<div>${BUTTON}<b>or pay by card</b></div>`;
    expect(await shiftWith('', BUTTON)).toBeGreaterThan(0);
    expect(await shiftWith(RESERVATION, BUTTON)).toBe(0);
    expect(await shiftWith(`${RESERVATION} body { --payflow-height: 36px }`, BUTTON)).toBe(0);
    expect(await shiftWith(`${RESERVATION} div { display: grid; grid: auto / 1fr 1fr }`, row)).toBe(
      0,
    );
    expect(
      await shiftWith(
        `${RESERVATION} div { display: flex } payflow-checkout { width: 300px }`,
        row,
      ),
    ).toBe(0);
  });

  it('stays still when a translation arrives, and turns the button around', async () => {
    const visit = await visitShop({
      body: '<payflow-checkout sku="mug" label="pay" lang="ar"></payflow-checkout><p>Text</p>',
      routed: true,
    });
    await visit.page.emulateMedia({ reducedMotion: 'no-preference' });
    // Stops the one-second wait for the translation from running out on a busy machine.
    const session = await visit.context.newCDPSession(visit.page);
    await session.send('Animation.enable');
    await session.send('Animation.setPlaybackRate', { playbackRate: 0 });
    const translated = visit.page.locator('payflow-checkout [dir=rtl]');
    expect(await shiftFrom(visit, '/locales/ar', translated)).toBe(0);
  });
});

it("follows the page's colours, and the buyer's wishes for colours and motion", async () => {
  const { page, button, hold, shows } = await visitShop({
    body: `<body style="background: #111; color: rgb(238, 238, 238)">${BUTTON}`,
  });
  const style = (locator, name) =>
    locator.evaluate((node, property) => getComputedStyle(node)[property], name);
  const animations = () => button.evaluate((node) => node.getRootNode().getAnimations().length);
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  hold('set');
  await button.click();
  await shows('Opening');
  expect(await style(page.getByRole('status'), 'color')).toBe('rgb(238, 238, 238)');

  expect(await animations()).toBeGreaterThan(0);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await expect.poll(animations).toBe(0);

  await page.emulateMedia({ forcedColors: 'active', colorScheme: 'dark' });
  expect(await style(button, 'borderTopColor')).not.toMatch(/, 0\)$/);
  expect(await style(button.locator('path'), 'fill')).toBe(await style(button, 'color'));
});
