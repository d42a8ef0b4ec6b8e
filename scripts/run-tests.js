// Runs every suite, even after one has failed, so that one run shows every failure.
import { ensureChrome } from './chrome.js';
import { fail, npm } from './commands.js';

const suites = ['wtr', 'vitest run'];

const CHROME_PATH = ensureChrome();
console.log(`Testing in ${CHROME_PATH}`);

const failed = suites.filter(
  (suite) => !npm(`exec --no -- ${suite}`, { CHROME_PATH, NODE_ENV: 'test' }),
);
if (!process.env.TEST_DATABASE_URL) {
  console.log('Skipped the PostgreSQL tests. To run them, set TEST_DATABASE_URL or use .ci/run.');
}
if (failed.length > 0) fail(`Failed: ${failed.join(', ')}`);
