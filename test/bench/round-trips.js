import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createTlsServer } from 'node:https';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import express from 'express';
import { createSimulator } from '../../packages/server/dist/simulator/index.js';
import { buyerOf } from './buyer.js';
import { median, timed } from './figures.js';
import { atEnd, scratchFolder, sqliteDatabase, startBackend } from './processes.js';

const [ROUNDS, ROUND_TRIP_MS, AT_PAYPAL_MS] = [3, 500, 8000];

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => void server.close());
  return server.address().port;
}

/** Delays all that crosses it. The client's first bytes also wait out TCP's handshake, which loopback does at once. */
function distantLink(port) {
  return createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    const openAt = performance.now() + ROUND_TRIP_MS;
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      let queue = Promise.resolve();
      const later = (step) => {
        const due = Math.max(performance.now(), openAt) + ROUND_TRIP_MS / 2;
        queue = queue.then(() => pause(due - performance.now())).then(step);
      };
      from.on('data', (bytes) => later(() => to.write(bytes)));
      from.on('close', () => later(() => to.end())).on('error', () => undefined);
    }
  });
}

async function startDistantSimulator() {
  const cwd = scratchFolder();
  const request =
    'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=gateway';
  execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
    cwd,
    stdio: 'pipe',
  });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(cwd, name)));
  const simulator = createSimulator();
  simulator.configure({ sendIpns: false });
  atEnd(() => simulator.close());
  const server = createTlsServer(
    { key, cert, keepAliveTimeout: 65_000 },
    express().use(simulator.handler),
  );
  const port = await listen(distantLink(await listen(server)));
  return { simulator, url: `https://127.0.0.1:${port}`, certificate: join(cwd, 'cert.pem') };
}

export async function measure() {
  const { simulator, url, certificate } = await startDistantSimulator();
  const rows = [];
  for (const [gateway, name, target] of [
    ['payflow', 'Payflow', 7],
    ['rest', 'REST', 3],
  ]) {
    const env = { PAYFLOW_GATEWAY: gateway, NODE_EXTRA_CA_CERTS: certificate };
    const buyer = buyerOf(await startBackend({ url }, sqliteDatabase(), { webhook: false, env }));
    const counts = [];
    for (let round = 0; round <= ROUNDS; round += 1) {
      let checkout;
      const click = await timed(async () => (checkout = await buyer.start()));
      const returnUrl = simulator.approve(checkout.redirectUrl);
      await pause(AT_PAYPAL_MS);
      const back = await timed(() => buyer.comeBack(returnUrl));
      const { status } = JSON.parse(await buyer.get(`/checkouts/${checkout.id}`));
      if (status !== 'paid') throw new Error(`The checkout is ${status}`);
      counts.push((click + back) / ROUND_TRIP_MS);
    }
    const [first, ...later] = counts;
    rows.push([
      `Round trips from click to paid, on ${name}`,
      median(later).toFixed(1),
      `The first after a start: ${first.toFixed(1)}`,
      String(Math.round(median(later))),
      `At most ${target}`,
    ]);
  }
  return rows;
}
