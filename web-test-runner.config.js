import { readFileSync } from 'node:fs';
import { esbuildPlugin } from '@web/dev-server-esbuild';
import { chromeLauncher } from '@web/test-runner-chrome';
import { isBuilt } from './scripts/build-stamp.js';
import { root } from './scripts/commands.js';

const isDistCurrent = isBuilt(root);

async function compile(file) {
  if (isDistCurrent) return readFileSync(`${root}/packages/widget/dist/${file}`, 'utf8');
  const { createBuilder } = await import('vite');
  const builder = await createBuilder({ logLevel: 'error', build: { write: false } });
  const name = file === 'widget.js' ? 'client' : file.split('.')[0];
  const [{ output }] = [await builder.build(builder.environments[name])].flat();
  return output[0].code;
}

const compiled = {};

/** Serves today's source as the minified script and parts that merchants load, leaving dist/ alone. */
const widgetScript = {
  name: 'widget-script',
  serve({ path }) {
    const file = /^\/backend\/(widget\.js|(?:review|form|price)\.\w+\.js)$/.exec(path)?.[1];
    return file && (compiled[file] ??= compile(file));
  },
};

export default {
  files: 'packages/widget/src/**/*.test.ts',
  hostname: '127.0.0.1',
  nodeResolve: true,
  // Only the tab in front gets focus events and unthrottled timers.
  concurrency: 1,
  plugins: [widgetScript, esbuildPlugin({ ts: true })],
  // Generous, because this only catches a hang: no test measures speed.
  testFramework: { config: { timeout: 30_000 } },
  browsers: [
    chromeLauncher({
      launchOptions: {
        executablePath: process.env.CHROME_PATH,
        args: [
          '--disable-background-networking',
          '--disable-component-update',
          '--disable-gpu',
          '--disable-software-rasterizer',
          // The window would render these for its address bar, and each page would get a new process.
          '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,BackForwardCache',
          // Chromium refuses to start its sandbox as root.
          ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        ],
      },
    }),
  ],
};
