import { connect } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { stage } from '../support/stage.js';

/** A backend behind a host that never answers `/stream`, with an open checkout to wait on. */
async function pipelining(options) {
  const seen = [];
  const host = (request, _response, next) => {
    seen.push(request);
    if (request.path === '/late') {
      request.url = request.query.then;
      request.socket.once('close', () => next());
    } else if (request.path !== '/stream') next();
  };
  const scene = await stage({ middleware: [host], sweeping: false, ...options });
  const { id, status } = await scene.buyer.start();

  /** Sends the requests on one connection, and resolves once the server has read them all. */
  async function send(...requests) {
    const socket = connect(new URL(scene.url).port, '127.0.0.1').on('error', () => undefined);
    onTestFinished(() => void socket.destroy());
    const before = seen.length;
    let received = '';
    socket.on('data', (chunk) => (received += chunk));
    for (const request of requests) {
      const [method, path, length = 0] = request.split(' ');
      socket.write(
        `${method} /payflow${path} HTTP/1.1\r\nHost: shop\r\nContent-Length: ${length}\r\n\r\n`,
      );
    }
    await expect.poll(() => seen.length).toBe(before + requests.length);
    const far = seen.at(-1).socket;
    return {
      statuses: () => received.match(/(?<=HTTP\/1.1 )\d+/g),
      hangUp: () => (socket.destroy(), new Promise((resolve) => far.once('close', resolve))),
    };
  }
  return { ...scene, id, send, waitPath: `/checkouts/${id}?seen=${status}` };
}

async function expectToClose({ payflow }) {
  let isClosed = false;
  void payflow.close().then(() => (isClosed = true));
  await expect.poll(() => isClosed).toBe(true);
}

describe('close() resolves', () => {
  it.each([
    ['a health check', () => 'GET /health'],
    ['another waiting request', ({ waitPath }) => `GET ${waitPath}`],
    ['a return from PayPal', ({ id }) => `GET /checkouts/${id}/return`],
    ['a post whose body never comes', () => 'POST /checkouts 50'],
    ['a notification', () => 'POST /ipn'],
    ['a request that the host passes on after the hang-up', () => 'GET /late?then=/health'],
  ])('after a hang-up with %s behind a waiting request', async (_, second) => {
    const scene = await pipelining();
    await (await scene.send(`GET ${scene.waitPath}`, second(scene))).hangUp();
    // With no shutdown to end the wait: nothing of the connection may be left.
    await scene.payflow.core.background.idle();
    await expectToClose(scene);
  });

  it("while an answer is stuck behind one of the host's that never ends", async () => {
    const scene = await pipelining();
    await scene.send('GET /stream', `GET ${scene.waitPath}`, 'GET /health');
    await expectToClose(scene);
  });

  it('and a client that stayed has all its answers', async () => {
    const scene = await pipelining();
    const wait = `GET ${scene.waitPath}`;
    const client = await scene.send(wait, wait, 'GET /health');
    await expectToClose(scene);
    await expect.poll(client.statuses).toEqual(['200', '200', '200']);
  });
});

it('gives back the place of every waiting request on a connection that ends', async () => {
  const scene = await pipelining({ maxWaiting: 3 });
  const wait = `GET ${scene.waitPath}`;
  const late = `GET /late?then=${encodeURIComponent(scene.waitPath)}`;
  const gone = await scene.send(wait, wait, wait, late);
  expect((await fetch(scene.url + scene.waitPath)).status).toBe(503);
  await gone.hangUp();
  await scene.buyer.view(scene.id);

  const next = await scene.send(wait, wait, wait);
  await scene.buyer.post(`/checkouts/${scene.id}/cancel`, {});
  await expect.poll(next.statuses).toEqual(['200', '200', '200']);
});
