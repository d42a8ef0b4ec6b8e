import { esbuildPlugin } from '@web/dev-server-esbuild';
import { chromeLauncher } from '@web/test-runner-chrome';
import { build } from 'vite';

/** Serves today's source as the minified script that merchants load, leaving dist/ alone. */
const widgetScript = {
  name: 'widget-script',
  async serve({ path }) {
    if (path !== '/backend/widget.js') return undefined;
    const [{ output }] = await build({ logLevel: 'error', build: { write: false } });
    return output[0].code;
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
          // Chromium refuses to start its sandbox as root.
          ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        ],
      },
    }),
  ],
};
