// Fills packages/server/dist with the server, the simulator, the widget, the desk and the demo shop.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { buildDesk } from './build-desk.js';
import { fail, root, run } from './commands.js';
import { precompress } from './precompress.js';

const widgetDist = join(root, 'packages', 'widget', 'dist');
const serverDist = join(root, 'packages', 'server', 'dist');

if (!existsSync(join(widgetDist, 'widget.js'))) {
  fail('The server ships the widget, which is not built. Run "npm run build" in the root folder.');
}
rmSync(serverDist, { recursive: true, force: true });
// In order: the server is compiled against the simulator's declarations.
for (const name of ['simulator', 'server']) {
  if (!run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', `packages/${name}`])) {
    fail(`The ${name} does not compile.`);
  }
}
cpSync(join(widgetDist, '..', 'src', 'locales'), join(serverDist, 'locales'), { recursive: true });
await precompress(widgetDist, serverDist);
await buildDesk(join(serverDist, 'desk'));
await build({
  root: join(root, 'demo'),
  logLevel: 'warn',
  build: {
    outDir: join(serverDist, 'demo'),
    emptyOutDir: true,
    rolldownOptions: {
      input: ['index.html', 'playground.html'].map((page) => join(root, 'demo', page)),
    },
  },
});
