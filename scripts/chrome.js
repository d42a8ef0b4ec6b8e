import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { fail, run } from './commands.js';

const programNames = ['chromium', 'google-chrome', 'google-chrome-stable', 'chromium-browser'];

/** @returns {string[]} where this platform's installers put Chrome and Chromium */
function usualPlaces() {
  switch (process.platform) {
    case 'darwin':
      return ['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
        ['Google Chrome', 'Chromium'].map((app) => `${folder}/${app}.app/Contents/MacOS/${app}`),
      );
    case 'win32':
      return ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA']
        .flatMap((variable) => process.env[variable] ?? [])
        .flatMap((folder) =>
          ['Google/Chrome', 'Chromium'].map((app) => join(folder, app, 'Application/chrome.exe')),
        );
    default:
      return ['/usr/bin/chromium', '/opt/google/chrome/chrome', '/snap/bin/chromium'];
  }
}

/** @param {string} path */
function works(path) {
  if (!existsSync(path)) return false;
  // Ubuntu ships a stub that only asks for a snap. On Windows, --version would open a window.
  return process.platform === 'win32' || run(path, ['--version'], { stdio: 'ignore' });
}

/** @returns {string | undefined} */
function findInstalled() {
  const names = process.platform === 'win32' ? ['chrome.exe'] : programNames;
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...usualPlaces(), chromium.executablePath()].find(works);
}

/** @returns {string | undefined} */
function installFromDebian() {
  if (!existsSync('/etc/debian_version')) return undefined;
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && !run('sudo', ['-n', 'true'], { stdio: 'ignore' })) return undefined;

  /** @param {string[]} args */
  function aptGet(...args) {
    const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
    return isRoot ? run('env', command) : run('sudo', ['-n', 'env', ...command]);
  }
  console.log("No Chrome or Chromium found. Installing Debian's chromium packages.");
  aptGet('update');
  aptGet('install', '-y', '--no-install-recommends', 'chromium', 'fonts-liberation');
  // Apart, because older releases lack it, and the tests only run slower without it.
  aptGet('install', '-y', '--no-install-recommends', 'chromium-headless-shell');
  return findInstalled();
}

/** @returns {string | undefined} */
function downloadWithPlaywright() {
  console.log("No Chrome or Chromium found. Downloading Playwright's Chromium.");
  const playwright = 'node_modules/playwright-core/cli.js';
  run(process.execPath, [playwright, 'install', '--no-shell', 'chromium']);
  return findInstalled();
}

/**
 * Finds Chrome or Chromium, and gets one where there is none.
 * @returns {string} the program's path
 */
export function ensureChrome() {
  const chosen = process.env.CHROME_PATH;
  if (chosen) {
    return works(chosen)
      ? chosen
      : fail(`CHROME_PATH is "${chosen}", which does not start. Correct it or unset it.`);
  }
  return (
    findInstalled() ??
    installFromDebian() ??
    downloadWithPlaywright() ??
    fail('The tests need Chrome or Chromium. Install one, or set CHROME_PATH to where it is.')
  );
}
