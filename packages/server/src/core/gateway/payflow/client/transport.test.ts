import { once } from 'node:events';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import {
  APPROVED,
  doParams,
  dropConnection,
  login,
  setParams,
  startGateway,
} from './gateway.fixture.js';
import { PayflowTransportError } from './index.js';

const failureOf = (client) => client.doExpressCheckoutPayment(doParams).catch((error) => error);

describe('a call', () => {
  it('is one unchunked POST with the headers that the gateway requires', async () => {
    const { client, requests } = await startGateway();
    const result = await client.doExpressCheckoutPayment(doParams, { requestId: 'stored-1' });
    expect(result).toMatchObject({ outcome: 'approved', requestId: 'stored-1', resent: false });
    expect(requests).toMatchObject([
      {
        method: 'POST',
        url: '/transaction',
        headers: {
          'content-type': 'text/namevalue',
          'content-length': String(requests[0].body.length),
          'x-vps-request-id': 'stored-1',
          'x-vps-client-timeout': '45',
          connection: 'close',
        },
      },
    ]);
  });

  it('gets a request id of its own', async () => {
    const { client } = await startGateway();
    const first = await client.setExpressCheckout(setParams);
    const second = await client.setExpressCheckout(setParams);
    expect(first.requestId).toMatch(/^[\da-f]{32}$/);
    expect(second.requestId).not.toBe(first.requestId);
  });

  it.each(['', 'x'.repeat(33), 'a\r\nb'])('refuses the request id %j', async (requestId) => {
    const { client, requests } = await startGateway();
    const call = client.setExpressCheckout(setParams, { requestId });
    await expect(call).rejects.toMatchObject({ field: 'requestId' });
    expect(requests).toEqual([]);
  });

  it.each([12, 104])('is not resent after RESULT %d', async (result) => {
    const { client, requests } = await startGateway([`RESULT=${result}`]);
    await client.doExpressCheckoutPayment(doParams);
    expect(requests).toHaveLength(1);
  });
});

describe('a transport fault', () => {
  it.each([
    ['a dropped connection', dropConnection],
    ['an error status', (response) => response.writeHead(503).end(APPROVED)],
    ['a redirect', (response) => response.writeHead(307, { location: '/moved' }).end()],
    [
      'half a body',
      (response) =>
        response
          .writeHead(200, { 'content-length': 999 })
          .write(APPROVED, () => response.destroy()),
    ],
    ['an empty body', ''],
    ['a web page', '<html>Maintenance</html>'],
    ['no RESULT', 'RESPMSG=Approved&PNREF=B1'],
    ['an empty RESULT', 'RESULT=&PNREF=B1'],
    ['a length tag past the end', `${APPROVED}&NOTE[9]=abc`],
    ['an approval with no PNREF', 'RESULT=0&PNREF='],
    ['more than a megabyte', `${APPROVED}&NOTE=${'x'.repeat(2 ** 20)}`],
  ])('such as %s is resent with the same id and body', async (_, fault) => {
    const { client, requests } = await startGateway([fault, `${APPROVED}&DUPLICATE=1`]);
    const result = await client.doExpressCheckoutPayment(doParams);
    expect(result).toMatchObject({ outcome: 'approved', resent: true, duplicate: 1 });
    expect(requests).toEqual([requests[0], requests[0]]);
  });

  it('includes a Set that is approved with no token', async () => {
    const { client } = await startGateway(['RESULT=0'], { retries: 0 });
    await expect(client.setExpressCheckout(setParams)).rejects.toThrow('approval has no token');
  });

  it('is thrown after two retries, with the id to repeat the call under', async () => {
    const { client, requests } = await startGateway([dropConnection]);
    const error = await failureOf(client);
    expect(error).toBeInstanceOf(PayflowTransportError);
    expect(error).toMatchObject({ sent: true, requestId: requests[0].headers['x-vps-request-id'] });
    expect(requests).toHaveLength(3);
  });

  it.each([
    ['never answers', () => undefined],
    [
      'never stops answering',
      (response) => {
        const drip = setInterval(() => response.write(' '), 10);
        response.on('close', () => clearInterval(drip));
      },
    ],
  ])('is declared at the deadline if the gateway %s', async (_, reply) => {
    const { client } = await startGateway([reply], { timeoutSeconds: 0.2, retries: 0 });
    expect((await failureOf(client)).message).toContain('no answer within 0.2 s');
  });

  it('counts as not sent when no attempt connected', async () => {
    const { client, server } = await startGateway([APPROVED], { retries: 1 });
    await once(server.close(), 'close');
    const error = await failureOf(client);
    expect(error.sent).toBe(false);
    expect(error.message).toContain('ECONNREFUSED');
  });

  it('counts as sent when only the first attempt connected', async () => {
    const goDown = (response) => {
      server.close();
      response.destroy();
    };
    const { client, server } = await startGateway([goDown], { retries: 1 });
    const error = await failureOf(client);
    expect(error.sent).toBe(true);
    expect(error.message).toContain('ECONNREFUSED');
  });

  it('shows no password, in the error or the client, even if the peer echoes it', async () => {
    const echo = (response) => response.socket.end(`PWD=${login.password}`);
    const { client } = await startGateway([echo], { retries: 0 });
    const error = await failureOf(client);
    expect(error).toBeInstanceOf(PayflowTransportError);
    const shown = inspect([client, error], { depth: null, showHidden: true });
    expect(shown + JSON.stringify([client, error])).not.toContain(login.password);
  });
});

describe('close', () => {
  it('waits for the call under way, and sends no other', async () => {
    let held;
    const { client, requests } = await startGateway([(response) => (held = response)]);
    const call = client.doExpressCheckoutPayment(doParams);
    await expect.poll(() => requests).toHaveLength(1);

    let closed = false;
    const closing = client.close().then(() => (closed = true));
    expect(await failureOf(client)).toMatchObject({ sent: false });
    expect(closed).toBe(false);

    held.end(APPROVED);
    await closing;
    expect(await call).toMatchObject({ outcome: 'approved' });
    expect(requests).toHaveLength(1);
  });
});
