// Fills packages/server/dist with the server, the widget's browser files and the demo shop.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'vite';
import { fail, root, run } from './commands.js';

const widgetDist = join(root, 'packages', 'widget', 'dist');
const serverDist = join(root, 'packages', 'server', 'dist');

/**
 * Everything the widget builds is for browsers, except its types and its entry for bundlers.
 * @param {string} path
 */
function isForBrowsers(path) {
  return !/^(index\.js|module|review)$|\.d\.ts$/.test(relative(widgetDist, path));
}

if (!existsSync(join(widgetDist, 'widget.js'))) {
  fail('The server ships the widget, which is not built. Run "npm run build" in the root folder.');
}
rmSync(serverDist, { recursive: true, force: true });
if (!run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'packages/server'])) {
  fail('The server does not compile.');
}
cpSync(widgetDist, join(serverDist, 'public'), { recursive: true, filter: isForBrowsers });
cpSync(join(widgetDist, '..', 'src', 'locales'), join(serverDist, 'locales'), { recursive: true });
await build({
  root: join(root, 'demo'),
  logLevel: 'warn',
  build: {
    outDir: join(serverDist, 'demo'),
    emptyOutDir: true,
    rolldownOptions: {
      input: ['index.html', 'merchant.html', 'playground.html'].map((page) =>
        join(root, 'demo', page),
      ),
    },
  },
});
