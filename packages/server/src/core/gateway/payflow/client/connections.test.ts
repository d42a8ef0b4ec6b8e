import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CONNECT_FOR_DO } from './client.js';
import { APPROVED, doParams, startGateway } from './gateway.fixture.js';

/** A client that has connected ahead and made its Get. `pay` tells whether Do went on that connection. */
async function afterGet(spoil = () => undefined) {
  let used;
  const { client, server, requests } = await startGateway([
    (response) => {
      used = response.socket;
      response.end(APPROVED);
    },
  ]);
  client[CONNECT_FOR_DO](doParams.token);
  const [spare] = await once(server, 'connection');
  await spoil(spare);
  await client.getExpressCheckoutDetails({ intent: 'sale', token: doParams.token });
  await nextTurn();
  return {
    client,
    spare,
    async pay(params = doParams) {
      const { outcome, resent } = await client.doExpressCheckoutPayment(params);
      expect([outcome, resent, requests.length]).toEqual(['approved', false, 2]);
      return used === spare;
    },
  };
}

describe('a connection that is opened ahead', () => {
  it("carries its own token's Do", async () => {
    expect(await (await afterGet()).pay()).toBe(true);
  });

  it("does not carry another's", async () => {
    expect(await (await afterGet()).pay({ ...doParams, token: 'EC-OTHER' })).toBe(false);
  });

  it.for([
    ['closed', (socket) => once(socket.destroy(), 'close')],
    ['reset', (socket) => once(socket.resetAndDestroy(), 'close')],
    [
      'spoken on',
      (socket) => new Promise((sent) => socket.write('HTTP/1.1 408 Late\r\n\r\n', sent)),
    ],
  ])('carries no money once the gateway has %s it', async ([, spoil]) => {
    expect(await (await afterGet(spoil)).pay()).toBe(false);
  });

  it('carries no money after three seconds, even if no timer has run', async () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { pay } = await afterGet();
    vi.advanceTimersByTime(3000);
    expect(await pay()).toBe(false);
  });

  it('is closed with the client', async () => {
    const { client, spare } = await afterGet();
    await Promise.all([once(spare, 'close'), client.close()]);
    expect(spare.bytesRead).toBe(0);
  });
});
