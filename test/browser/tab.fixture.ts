import { expect, onTestFinished } from 'vitest';
import { fullBrowser, leanBrowser } from '../support/browser.js';

/** Runs in every page and window, before their own scripts. */
function reportToTest() {
  for (const name of ['success', 'pending', 'cancel', 'error']) {
    document.addEventListener(`payflow-${name}`, ({ detail, target }) =>
      window.reportEvent({ name, button: target.id, ...detail }),
    );
  }
  document.addEventListener('securitypolicyviolation', (event) =>
    window.reportFault(`${event.violatedDirective} blocked ${event.blockedURI}`),
  );
}

/** A browser context with one blank page, and what its pages have done so far. */
async function newProfile(browser, options) {
  // With no processor for graphics, a spinner costs as much to draw as the rest of a test.
  const context = await browser.newContext({
    locale: 'en-US',
    reducedMotion: 'reduce',
    ...options,
  });
  const profile = { context, events: [], faults: [], origins: new Set() };
  // Below the test's own limit, so that a failure names the step that hung.
  context.setDefaultTimeout(30_000);
  context.on('weberror', (error) => profile.faults.push(error.error().message));
  context.on('page', (page) =>
    page.on('framenavigated', (frame) => profile.origins.add(URL.parse(frame.url())?.origin)),
  );
  await context.exposeFunction('reportEvent', (event) => profile.events.push(event));
  await context.exposeFunction('reportFault', (fault) => profile.faults.push(fault));
  await context.addInitScript(reportToTest);
  await context.newPage();
  return profile;
}

/** The profile that the last test left. A new one would need a new renderer, which is slow to start. */
let spare;

/** Empties a profile for the next test, whose servers may get the same ports. */
async function keepAsSpare(profile) {
  const { context, origins } = profile;
  const used = context.pages();
  // First, so that the renderer always has a page and lives on.
  const page = await context.newPage();
  await Promise.all(used.map((each) => each.close()));
  // Playwright cannot take its clock out of a context again.
  const hasRealClock = await page.evaluate(() => !('__pwClock' in window));
  if (!hasRealClock || context.pages().length > 1) return context.close();

  const session = await context.newCDPSession(page);
  await session.send('Network.clearBrowserCache');
  for (const origin of origins) {
    if (origin?.startsWith('http'))
      await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' });
  }
  await Promise.all([session.detach(), context.clearCookies(), context.unrouteAll()]);
  spare = Object.assign(profile, { events: [], faults: [] });
  origins.clear();
}

/**
 * A blank tab for one test, and the outcome events of its widgets. The test fails if any page has an
 * uncaught error or breaks its content security policy.
 *
 * A test sets `full` if it depends on the popup blocker, the back-forward cache, the focus of
 * windows, or a process for each site. One that changes the context, other than its clock, cookies or
 * routes, sets `full` or `contextOptions`, either of which gives it a context of its own.
 */
export async function openTab({ full = false, contextOptions } = {}) {
  const isShared = !full && !contextOptions;
  const profile =
    (isShared && spare) ||
    (await newProfile(await (full ? fullBrowser() : leanBrowser()), contextOptions));
  if (isShared) spare = undefined;
  const { context, events, faults } = profile;
  onTestFinished(async () => {
    await (isShared ? keepAsSpare(profile) : context.close());
    expect(faults).toEqual([]);
  });
  return { context, page: context.pages()[0], events };
}
