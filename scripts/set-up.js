// Installs and builds, each only when needed. It runs on a fresh clone, so it imports no package.
import { fail, npm, root, run } from './commands.js';
import { isInstalled } from './installed.js';

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
  fail(`This is Node ${process.versions.node}. Install Node 20.19, or 22.12 or later.`);
}

if (!isInstalled(root)) {
  console.log('Installing the dependencies.');
  // No dependency needs an install script, and the build follows below.
  if (!npm('ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund')) {
    fail('The install failed; the cause is above.');
  }
}

if (!run(process.execPath, ['scripts/build.js', '--if-changed'])) process.exit(1);
