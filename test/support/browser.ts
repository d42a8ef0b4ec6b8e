import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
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

function launch(executablePath, args = [], featuresOff = []) {
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-software-rasterizer',
      '--disable-quic',
      `--disable-features=${[...FEATURES_OFF, ...featuresOff]}`,
      ...args,
    ],
    ignoreDefaultArgs: ['--disable-popup-blocking', '--disable-back-forward-cache'],
  });
}

/** Launches headless Chromium, with the popup blocker and back-forward cache that buyers have. */
export const launchBrowser = () => launch(chromePath());

/**
 * The same engine at half the cost, with no back-forward cache. All pages share one renderer and its
 * compiled scripts. Where Debian's headless shell is installed, it draws no windows either.
 */
function launchLeanBrowser() {
  const shell = join(dirname(chromePath()), 'chromium-headless-shell');
  return launch(
    existsSync(shell) ? shell : chromePath(),
    ['--disable-site-isolation-trials', '--renderer-process-limit=1', '--in-process-gpu'],
    ['BackForwardCache', 'RenderDocument'],
  );
}

/** One browser for all the files that this process runs. No test closes it. */
function shared(launchOne) {
  let browser;
  return () => {
    // Vitest ends its workers by this signal. On `exit`, Playwright removes the browser and its files.
    if (!browser) process.once('SIGTERM', () => process.exit());
    return (browser ??= launchOne());
  };
}

export const fullBrowser = shared(launchBrowser);
export const leanBrowser = shared(launchLeanBrowser);
