import { once } from 'node:events';
import { createServer } from 'node:net';
import { launch } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, vi } from 'vitest';
import { findProgram, testJourneys } from './engines.fixture.js';

// A path that is set is never skipped, even if it is wrong: CI relies on that.
const executablePath = process.env.FIREFOX_PATH || findProgram('firefox-esr', 'firefox');
if (!executablePath) {
  process.stderr.write('Skipped the Firefox journeys: no Firefox on PATH, and no FIREFOX_PATH.\n');
}

/** Puppeteer turns off updates, telemetry and Safe Browsing. These are the rest. */
const quiet = {
  'browser.region.network.url': '',
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

/** Starting processes is most of what these journeys cost, so the pages share as few as they can. */
const lean = {
  'browser.newtab.preload': false,
  'browser.newtabpage.enabled': false,
  'dom.ipc.keepProcessesAlive.web': 1,
  'dom.ipc.processCount': 1,
  'dom.ipc.processPrelaunch.enabled': false,
  'fission.webContentIsolationStrategy': 0,
  'layout.frame_rate': 10,
  'ui.prefersReducedMotion': 1,
};

/** Whatever a later Firefox adds ends at this proxy. Loopback is never proxied. */
const proxiedTo = (port) => ({
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': port,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': port,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
});

describe.skipIf(!executablePath)('Firefox', () => {
  const deadEnd = createServer((socket) => socket.destroy());
  let browser;

  beforeAll(async () => {
    await once(deadEnd.listen(0, '127.0.0.1'), 'listening');
    browser = await launch({
      browser: 'firefox',
      executablePath,
      timeout: 0,
      // Without it, a release build ignores `services.settings.server`.
      env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
      extraPrefsFirefox: {
        ...quiet,
        ...lean,
        ...proxiedTo(deadEnd.address().port),
        // The popup blocker that buyers have, and Puppeteer turns off.
        'dom.disable_open_during_load': true,
      },
    });
  });

  afterAll(async () => {
    await browser?.close();
    deadEnd.close();
  });

  const drive = (page) => ({
    read: (expression) => page.evaluate(expression),
    async click(expression) {
      const element = await page.evaluateHandle(expression);
      await element.click().catch(async () => {
        // A popup can be done and gone before the click is acknowledged.
        await expect.poll(() => page.isClosed()).toBe(true);
      });
    },
  });

  testJourneys(async (url) => {
    const page = await browser.newPage();
    const others = await browser.pages();
    const popups = async () => (await browser.pages()).filter((one) => !others.includes(one));
    onTestFinished(() => page.close());
    await page.goto(url);
    return {
      ...drive(page),
      popupCount: async () => (await popups()).length,
      popup: async () => drive(await vi.waitUntil(async () => (await popups())[0], 20_000)),
    };
  });
});
