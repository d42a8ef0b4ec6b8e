// Runs every suite, even after one has failed, so that one run shows every failure.
import { ensureChrome } from './chrome.js';
import { fail, npm } from './commands.js';

const testsInstalls = process.argv.includes('--installs');
const suites = testsInstalls
  ? [{ command: 'vitest run --project=installs', NODE_ENV: 'test' }]
  : [
      // The widget's tests build the script that merchants load.
      { command: 'wtr', NODE_ENV: 'production' },
      {
        command: 'vitest run --project=default --project=rest --project=postgres',
        NODE_ENV: 'test',
      },
    ];

const CHROME_PATH = ensureChrome();
console.log(`Testing in ${CHROME_PATH}`);

const failed = suites.filter(
  ({ command, NODE_ENV }) => !npm(`exec --no -- ${command}`, { CHROME_PATH, NODE_ENV }),
);
if (!testsInstalls)
  console.log('"npm run test:installs" tests the packages as users install them.');
else if (!process.env.TEST_NODE_24)
  console.log("Skipped the new user's path on Node 24. Set TEST_NODE_24 to that Node's binary.");
if (failed.length > 0) fail(`Failed: ${failed.map(({ command }) => command).join(', ')}`);
