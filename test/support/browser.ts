import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** This replaces Playwright's own list, so it repeats the entries that matter here. */
const FEATURES_OFF = [
  // Each new window would render these for its address bar, at half the cost of a test.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  // Each new context would start a process that it may never use.
  'SpareRendererForSitePerProcess',
  // These reach out to the network.
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  // These get in the way of automation.
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'PaintHolding',
];

function chromePath() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path =
    process.env.CHROME_PATH ||
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error('No Chrome or Chromium on PATH. Set CHROME_PATH, or run npm test.');
  return path;
}

/** Launches headless Chromium, with the popup blocker and back-forward cache that buyers have. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: chromePath(),
    args: [
      '--disable-gpu',
      '--disable-software-rasterizer',
      '--disable-quic',
      `--disable-features=${FEATURES_OFF}`,
    ],
    ignoreDefaultArgs: ['--disable-popup-blocking', '--disable-back-forward-cache'],
  });
}

let shared;

/** One browser for all the files that this process runs. A test closes its own context, and never this. */
export function sharedBrowser() {
  if (!shared) {
    // Vitest ends its workers by this signal. On `exit`, Playwright removes the browser and its files.
    process.once('SIGTERM', () => process.exit());
    shared = launchBrowser();
  }
  return shared;
}
