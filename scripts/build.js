// Builds both packages. With --if-changed, only when the last build is out of date.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isBuilt, stampBuild } from './build-stamp.js';
import { fail, npm, root } from './commands.js';

/** In order: the server ships the widget's browser files. */
const workspaces = ['packages/widget', 'packages/server'];

if (!process.argv.includes('--if-changed') || !isBuilt(root)) {
  if (!existsSync(join(root, 'node_modules', 'vite'))) {
    fail('The build needs the development dependencies. Run: npm ci --include=dev');
  }
  stampBuild(root, () => {
    for (const workspace of workspaces) {
      // Under any other NODE_ENV, Vite would bundle Lit's development build.
      if (!npm(`run build --workspace ${workspace}`, { NODE_ENV: 'production' })) {
        fail(`The build of ${workspace} failed; the cause is above.`);
      }
    }
  });
}
