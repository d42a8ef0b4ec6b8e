import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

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
    args: ['--disable-gpu', '--disable-quic'],
    ignoreDefaultArgs: ['--disable-popup-blocking', '--disable-back-forward-cache'],
  });
}
