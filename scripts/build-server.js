// Fills packages/server/dist with the server, the simulator, the widget, the desk and the demo shop.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { buildBundle } from './build-bundle.js';
import { buildDesk } from './build-desk.js';
import { fail, root } from './commands.js';
import { precompress } from './precompress.js';

const widgetDist = join(root, 'packages', 'widget', 'dist');
const serverDist = join(root, 'packages', 'server', 'dist');

/** Runs beside the bundler. It checks no types, which `npm run check` does. */
async function writeDeclarations() {
  // In order: the server's types use the simulator's.
  for (const name of ['simulator', 'server']) {
    const args = ['node_modules/typescript/bin/tsc', '-p', `packages/${name}`, '--noCheck'];
    const [code] = await once(
      spawn(process.execPath, args, { cwd: root, stdio: 'inherit' }),
      'exit',
    );
    if (code !== 0) fail(`The ${name}'s declarations could not be written.`);
  }
}

if (!existsSync(join(widgetDist, 'widget.js'))) {
  fail('The server ships the widget, which is not built. Run "npm run build" in the root folder.');
}
rmSync(serverDist, { recursive: true, force: true });
const declared = writeDeclarations();
await buildBundle(serverDist);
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
await declared;
