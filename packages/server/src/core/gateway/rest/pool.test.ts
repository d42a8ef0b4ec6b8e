import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Pool } from './pool.js';

/** `after` lets time pass and makes a request, and tells whether it went on the last one's connection. */
async function usedPool() {
  vi.useFakeTimers({ toFake: ['performance'] });
  const ports = [];
  const server = createServer({ keepAliveTimeout: 600_000 }, ({ socket }, response) => {
    ports.push(socket.remotePort);
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const pool = new Pool(`http://127.0.0.1:${server.address().port}`, {});
  onTestFinished(async () => {
    vi.useRealTimers();
    await pool.close();
    server.close();
  });
  async function after(seconds, movesMoney) {
    vi.advanceTimersByTime(seconds * 1000);
    await pool.lend(movesMoney, async (client) =>
      (await client.request({ method: 'GET', path: '/' })).body.text(),
    );
    return ports.at(-1) === ports.at(-2);
  }
  await after(0, false);
  return after;
}

it('keeps a connection while a buyer is at PayPal, and pays on it once it has answered again', async () => {
  const after = await usedPool();
  expect([await after(50, false), await after(1, true)]).toEqual([true, true]);
});

it('sends no money on a connection that has been silent for three seconds', async () => {
  expect(await (await usedPool())(3, true)).toBe(false);
});

it('gives a connection up after a minute', async () => {
  expect(await (await usedPool())(60, false)).toBe(false);
});
