import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startSimulator } from '../../../packages/simulator/src/index.js';
import { DAY, MINUTE, SECOND } from '../../../packages/server/src/core/time.js';
import { issue, restStage, returnedWith } from './rest.fixture.js';

const items = [{ sku: 'mug' }];
const many = (count, work) => Promise.all(Array.from({ length: count }, work));

describe('the access token', () => {
  it('is asked for once, however many buyers come at once, and again when it ends', async () => {
    const { buyer, calls, simulator } = await restStage();
    await many(8, () => buyer.buy());
    expect(calls('token')).toHaveLength(1);
    simulator.advanceClock(DAY);
    await many(8, () => buyer.start());
    expect(calls('token')).toHaveLength(2);
    expect(calls().filter(({ status }) => status === 401)).toEqual([]);
  });

  it('is renewed once for all the calls that meet a 401, which keep their request ids', async () => {
    const { buyer, calls, simulator } = await restStage();
    await buyer.start();
    simulator.revokeTokens();
    await many(8, () => buyer.start());
    expect(calls('token')).toHaveLength(2);
    expect(new Set(calls('set').map(({ requestId }) => requestId)).size).toBe(9);
  });

  it('is not renewed for ever', async () => {
    const { buyer, calls, simulator } = await restStage();
    simulator.script({ call: 'set', httpStatus: 401, times: Infinity });
    expect((await buyer.request({ items })).body.error.code).toBe('gateway_credentials');
    expect([calls('token').length, calls('set').length]).toEqual([2, 2]);
  });

  it('and the secret reach no log, error or record', async () => {
    const token = 'a-token-of-our-own-making';
    const clientSecret = 'not-the-secret';
    const { buyer, simulator, logs } = await restStage({ clientSecret, logLevel: 'debug' });
    simulator.script({ call: 'token', json: { access_token: token, expires_in: 'soon' } });
    simulator.script({ call: 'token', json: { access_token: token, expires_in: 600 } });
    const answers = [await buyer.request({ items }), await buyer.request({ items })];
    expect(answers.map(({ body }) => body.error.code)).toEqual([
      'gateway_credentials',
      'gateway_credentials',
    ]);
    const seen = JSON.stringify([answers, logs]);
    expect(seen).toContain('PAYFLOW_CLIENT_SECRET');
    const basic = Buffer.from(`${simulator.restSettings.clientId}:${clientSecret}`).toString(
      'base64',
    );
    for (const secret of [token, clientSecret, basic]) expect(seen).not.toContain(secret);
  });
});

it('sends nothing for as long as a 429 asks, and then finishes the payment', async () => {
  const limit = { call: 'do', httpStatus: 429, json: {}, headers: { 'Retry-After': '120' } };
  const { now, pass, calls, buyer } = await returnedWith([limit]);
  const sent = calls().length;
  await pass(100 * SECOND);
  expect((await buyer.request({ items })).body.error.code).toBe('gateway_unavailable');
  expect([(await now()).status, calls().length]).toEqual(['processing', sent]);
  await pass(2 * MINUTE);
  expect(await now()).toMatchObject({ status: 'paid', attention: [] });
});

describe("a buyer who has approved when another's call meets a 429", () => {
  async function limited(fields, before) {
    const scene = await restStage();
    const { buyer, simulator } = scene;
    const { id, returnUrl } = await buyer.approve(fields);
    await before?.(buyer, returnUrl);
    simulator.script({ call: 'set', httpStatus: 429, json: {}, headers: { 'Retry-After': '30' } });
    await buyer.request({ items });
    return { ...scene, id, returnUrl, status: async () => (await buyer.view(id)).status };
  }

  it('waits however often they reload, cannot cancel, and is paid for after leaving', async () => {
    const { buyer, id, returnUrl, status, pass, calls, simulator } = await limited();
    const heard = buyer.view(id, '?seen=open');
    for (let count = 0; count < 8; count += 1) {
      expect((await buyer.visit(returnUrl)).status).toBe(303);
      await pass(3 * SECOND);
    }
    expect((await heard).status).toBe('processing');
    await buyer.post(`/checkouts/${id}/cancel`);
    expect([await status(), calls('get')]).toEqual(['processing', []]);
    const result = buyer.view(id, '?seen=processing');
    await pass(10 * SECOND);
    expect([(await result).status, simulator.ledger().length]).toEqual(['paid', 1]);
  });

  it('is not paid for again after a funding failure', async () => {
    const { buyer, returnUrl, status, pass, calls, simulator } = await limited();
    await buyer.visit(returnUrl);
    simulator.script({ call: 'do', ...issue('INSTRUMENT_DECLINED') });
    await pass(MINUTE);
    await pass(MINUTE);
    expect([await status(), calls('do').length]).toEqual(['open', 1]);
  });

  it('still gets the review step', async () => {
    const { buyer, returnUrl, status, pass, calls } = await limited({ userAction: 'continue' });
    await buyer.visit(returnUrl);
    await pass(MINUTE);
    expect([await status(), calls('do')]).toEqual(['review', []]);
  });

  it('is paid for if they confirm meanwhile', async () => {
    const { buyer, id, status, pass } = await limited({ userAction: 'continue' }, (each, url) =>
      each.visit(url),
    );
    expect((await buyer.post(`/checkouts/${id}/confirm`, {})).body.status).toBe('processing');
    await pass(10 * SECOND);
    await pass(MINUTE);
    expect(await status()).toBe('paid');
  });

  it('is not kept waiting through an outage that follows their confirmation', async () => {
    const { buyer, id, status, pass, simulator } = await limited(
      { userAction: 'continue' },
      (each, url) => each.visit(url),
    );
    await buyer.post(`/checkouts/${id}/confirm`, {});
    simulator.script({ call: 'get', httpStatus: 500, times: 99 });
    await pass(MINUTE);
    // An error would say that they were not charged, while the sweep may still do so.
    expect((await buyer.post(`/checkouts/${id}/confirm`, {})).body.status).toBe('processing');
    for (let count = 0; count < 3; count += 1) await pass(MINUTE);
    expect([await status(), simulator.ledger()]).toEqual(['failed', []]);
  });

  it('gets the checkout back if PayPal shows no approval after all', async () => {
    const { buyer, returnUrl, status, pass, simulator } = await limited();
    await buyer.visit(returnUrl);
    simulator.script({ call: 'get', json: { id: 'A1', status: 'PAYER_ACTION_REQUIRED' } });
    await pass(MINUTE);
    expect(await status()).toBe('open');
  });
});

it('keeps its connection alive from one checkout to the next', async () => {
  const simulator = await startSimulator();
  onTestFinished(() => simulator.close());
  let connections = 0;
  const relay = createServer((socket) => {
    connections += 1;
    const onward = connect(new URL(simulator.url).port, '127.0.0.1');
    for (const end of [socket, onward]) end.on('error', () => undefined);
    socket.pipe(onward).pipe(socket);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close());
  const { buyer, calls } = await restStage({
    simulator,
    restUrl: `http://127.0.0.1:${relay.address().port}`,
  });
  for (let count = 0; count < 4; count += 1) await buyer.buy();
  expect([...calls('token'), ...calls()]).toHaveLength(13);
  // A call that follows another at once may find its connection not yet handed back.
  expect(connections).toBeLessThanOrEqual(2);
});
