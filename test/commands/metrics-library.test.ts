import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';

/** On a signal, prints whether the process has loaded prom-client. */
const PROBE = `process.on('SIGUSR2', () => {
  const isLoaded = Object.keys(require.cache).some((file) => file.includes('prom-client'));
  console.log('probe', (globalThis.asked = (globalThis.asked ?? 0) + 1), isLoaded);
});`;

it('serve loads prom-client at the first scrape, and not before', async () => {
  const [cwd, port, key] = [await emptyFolder(), await freePort(), 'k'.repeat(32)];
  await writeFile(join(cwd, 'probe.cjs'), PROBE);
  const url = `http://127.0.0.1:${port}`;
  const env = {
    NODE_OPTIONS: '--require ./probe.cjs',
    PORT: String(port),
    PAYFLOW_ENV: 'simulator',
    PAYFLOW_PUBLIC_URL: url,
    PAYFLOW_API_KEY: key,
  };
  const { child, printed } = spawnCommand(['serve'], { cwd, env });
  const statusOf = (path, headers) =>
    fetch(url + path, { headers }).then(({ status }) => status, String);
  async function isLoaded(turn) {
    child.kill('SIGUSR2');
    return (await printed(new RegExp(`probe ${turn} (true|false)`)))[1];
  }

  await expect.poll(() => statusOf('/health')).toBe(200);
  expect(await statusOf('/admin/metrics')).toBe(401);
  expect(await isLoaded(1)).toBe('false');
  expect(await statusOf('/admin/metrics', { authorization: `Bearer ${key}` })).toBe(200);
  expect(await isLoaded(2)).toBe('true');
});
