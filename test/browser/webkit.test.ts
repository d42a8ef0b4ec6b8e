import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, beforeAll, describe, onTestFinished, vi } from 'vitest';
import { findProgram, testJourneys } from './engines.fixture.js';

// A path that is set is never skipped, even if it is wrong: CI relies on that.
const driverPath =
  process.env.WEBKIT_DRIVER_PATH || (findProgram('Xvfb') && findProgram('WebKitWebDriver'));
if (!driverPath) {
  process.stderr.write(
    'Skipped the WebKit journeys: they need WebKitWebDriver and Xvfb on PATH.\n',
  );
}

const patience = 20_000;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

describe.runIf(driverPath)('WebKitGTK', () => {
  let screen, driver, address;

  /** One W3C WebDriver command. */
  async function send(method, path, body) {
    const response = await fetch(address + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${method} ${path}: ${value.error} ${value.message}`);
    return value;
  }

  beforeAll(async () => {
    const port = await freePort();
    address = `http://127.0.0.1:${port}`;
    // WebKitGTK has no headless mode. Xvfb picks a free display, and prints it once it is ready.
    screen = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x1024x24'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    await once(screen, 'spawn');
    const [display] = await once(screen.stdout, 'data');
    const env = {
      ...process.env,
      DISPLAY: `:${String(display).trim()}`,
      GDK_BACKEND: 'x11',
      // With no graphics card, compositing costs more than the journeys do.
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    };
    driver = spawn(driverPath, [`--port=${port}`], { stdio: 'ignore', env });
    await once(driver, 'spawn');
    await vi.waitFor(() => send('GET', '/status'), patience);
  });

  afterAll(() => {
    driver?.kill();
    screen?.kill();
  });

  testJourneys(async (url) => {
    const { sessionId } = await send('POST', '/session', { capabilities: {} });
    const session = `/session/${sessionId}`;
    onTestFinished(() => send('DELETE', session));
    const post = (path, body = {}) => send('POST', session + path, body);
    const tab = await send('GET', `${session}/window`);
    const popups = async () =>
      (await send('GET', `${session}/window/handles`)).filter((handle) => handle !== tab);

    function drive(handle) {
      async function read(expression) {
        await post('/window', { handle });
        return post('/execute/sync', { script: `return ${expression}`, args: [] });
      }
      async function click(expression) {
        const [id] = Object.values(await read(expression));
        await post(`/element/${id}/click`);
      }
      return { read, click };
    }

    await post('/url', { url });
    return {
      ...drive(tab),
      popupCount: async () => (await popups()).length,
      popup: async () => drive(await vi.waitUntil(async () => (await popups())[0], patience)),
    };
  });
});
