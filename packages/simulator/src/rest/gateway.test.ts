import { once } from 'node:events';
import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SIMULATOR_REST_LOGIN } from '../credentials.js';
import { createSimulator } from '../index.js';
import { merchantOf } from '../merchant.fixture.js';
import { appOf, DAY, HOUR, issueOf, ORDERS, paymentsOf, start, usd } from './app.fixture.js';

/** Holds the next such call. `reached` settles once it is held. */
function holdNext(simulator, call, at) {
  let release;
  const until = new Promise((resolve) => (release = resolve));
  const reached = new Promise((resolve) =>
    simulator.script({ call, hold: { at, until, reached: resolve } }),
  );
  return { reached, release };
}

describe('an access token', () => {
  it('is given only for the right login', async () => {
    const restLogin = { clientId: 'shop', clientSecret: 'hush', webhookId: 'W1' };
    const { simulator, login } = await start({ restLogin });
    expect(simulator.restSettings).toMatchObject({ clientId: 'shop', paypalWebhookId: 'W1' });
    expect(issueOf(await login('wrong'))).toBe('401 invalid_client');
    expect(issueOf(await login('hush', 'password'))).toBe('400 unsupported_grant_type');
    expect((await login()).body.token_type).toBe('Bearer');
  });

  it('lasts nine hours by the clock, or until it is revoked', async () => {
    const { simulator, login, create } = await start({ now: () => 1e12 });
    const token = (await login()).body.access_token;
    simulator.advanceClock(8 * HOUR);
    expect((await login()).body).toMatchObject({ access_token: token, expires_in: 3600 });
    simulator.advanceClock(HOUR);
    expect(issueOf(await create({}, { token }))).toBe('401 invalid_token');

    const next = (await login()).body.access_token;
    expect((await create({}, { token: next })).status).toBe(200);
    await fetch(`${simulator.url}/control/revoke-tokens`, { method: 'POST' });
    expect(issueOf(await create({}, { token: next }))).toBe('401 invalid_token');
  });

  it('is not in the log, and neither is the secret', async () => {
    const { simulator, login, create } = await start();
    const token = (await login()).body.access_token;
    const { body } = await create({}, { token, id: 'one' });
    expect(simulator.exchanges()).toMatchObject([
      { call: 'token', status: 200 },
      {
        gateway: 'rest',
        call: 'set',
        method: 'POST',
        path: ORDERS,
        requestId: 'one',
        duplicate: false,
        status: 200,
        body: { intent: 'CAPTURE' },
        answer: body,
        request: { custom: 'cart-1', amount: '20.00' },
      },
    ]);
    const log = JSON.stringify(simulator.exchanges());
    expect(log).not.toContain(token);
    expect(log).not.toContain(SIMULATOR_REST_LOGIN.clientSecret);
  });
});

describe('a request id', () => {
  it('replays the present state of an order for six hours, whatever the body', async () => {
    const { simulator, create, pay } = await start();
    const { id } = (await create({}, { id: 'one' })).body;
    simulator.approve(id);
    await pay(id);
    simulator.advanceClock(6 * HOUR - 60_000);
    expect((await create({ amount: usd('99.00') }, { id: 'one' })).body).toMatchObject({
      id,
      status: 'COMPLETED',
      purchase_units: [{ amount: usd('20.00') }],
    });
    expect(simulator.exchanges().at(-1).duplicate).toBe(true);
    simulator.advanceClock(60_000);
    expect((await create({}, { id: 'one' })).body.id).not.toBe(id);
  });

  it('replays a refund for 45 days, and then refunds again', async () => {
    const { simulator, sale, refund } = await start();
    const id = await sale();
    const again = async () => (await refund(id, { amount: usd('5.00') }, { id: 'one' })).status;
    expect(await again()).toBe(201);
    simulator.advanceClock(44 * DAY);
    expect(await again()).toBe(200);
    simulator.advanceClock(DAY);
    expect(await again()).toBe(201);
    expect(simulator.balance('cart-1').refunded).toBe('10.00');
  });

  it('echoes an amount that was never captured', async () => {
    const { simulator, authorization, onHold } = await start();
    const id = await authorization();
    const first = await onHold(id, 'capture', { amount: usd('5.00') }, { id: 'one' });
    const second = await onHold(id, 'capture', { amount: usd('9.00') }, { id: 'one' });
    expect(second.body).toMatchObject({ id: first.body.id, amount: usd('9.00') });
    expect(simulator.balance('cart-1').captured).toBe('5.00');
  });

  it('is refused while its first request runs, as is any other capture of that order', async () => {
    const { simulator, approved, pay, get } = await start();
    const id = await approved();
    const { reached, release } = holdNext(simulator, 'do', 'during');
    const first = pay(id, { id: 'one' });
    await reached;
    expect(issueOf(await pay(id, { id: 'one' }))).toBe('409 PREVIOUS_REQUEST_IN_PROGRESS');
    expect(issueOf(await pay(id, { id: 'two' }))).toBe('422 ORDER_COMPLETION_IN_PROGRESS');
    expect((await get(`${ORDERS}/${id}`)).body.status).toBe('APPROVED');
    release();
    expect((await first).body).toEqual((await pay(id, { id: 'one' })).body);
    expect(simulator.ledger()).toHaveLength(1);
  });

  it.each(['before', 'after'])('runs once when a resend passes a request held %s', async (at) => {
    const { simulator, sale, refund } = await start();
    const id = await sale();
    const { reached, release } = holdNext(simulator, 'refund', at);
    const send = () => refund(id, { amount: usd('5.00') }, { id: 'one' });
    const first = send();
    await reached;
    const second = await send();
    release();
    expect((await first).body.id).toBe(second.body.id);
    expect(simulator.balance('cart-1').refunded).toBe('5.00');
  });

  it('has at most 108 characters on an order', async () => {
    const { create } = await start();
    expect(issueOf(await create({}, { id: 'x'.repeat(109) }))).toBe('400 INVALID_STRING_LENGTH');
  });
});

describe('a fault on REST', () => {
  it.each([
    [{ drop: 'before' }, 'TypeError', '0.00'],
    [{ drop: 'after' }, 'TypeError', '20.00'],
    [{ garble: true }, 'SyntaxError', '20.00'],
    [{ httpStatus: 503 }, 503, '0.00'],
    [{ httpStatus: 500, run: true }, 500, '20.00'],
    [{ json: { status: 'ODD' } }, 200, '0.00'],
    [{ delayMs: 1 }, 201, '20.00'],
  ])('%j spares the token, ends in %s and takes %s', async (fault, end, captured) => {
    const { simulator, approved, pay } = await start();
    const id = await approved();
    simulator.script(fault);
    expect(
      await pay(id).then(
        ({ status }) => status,
        ({ name }) => name,
      ),
    ).toBe(end);
    expect(simulator.balance('cart-1').captured).toBe(captured);
  });

  it('can answer with a body and headers of its own', async () => {
    const { simulator, login } = await start();
    const json = { name: 'RATE_LIMIT_REACHED' };
    simulator.script({ call: 'token', httpStatus: 429, json, headers: { 'Retry-After': '2' } });
    const { status, headers, body } = await login();
    expect([status, headers.get('retry-after'), body]).toEqual([429, '2', json]);
  });

  it('can edit the real answer, and leaves the truth in the log', async () => {
    const { simulator, approved, pay } = await start();
    const id = await approved();
    simulator.script((call, { order_id }) =>
      call === 'do' && order_id === id
        ? { edit: (body) => (paymentsOf({ body }).captures[0].status = 'ODD') }
        : undefined,
    );
    expect(paymentsOf(await pay(id)).captures[0].status).toBe('ODD');
    expect(paymentsOf({ body: simulator.exchanges().at(-1).answer }).captures[0].status).toBe(
      'COMPLETED',
    );
  });
});

it('keeps connections alive', async () => {
  const { create } = await start();
  expect((await create()).headers.get('connection')).toBe('keep-alive');
});

it("keeps each gateway's checkouts to itself", async () => {
  const { simulator, approved, pay } = await start();
  const payflow = merchantOf(simulator.url);
  expect((await payflow.pay(await approved())).RESULT).toBe('7');
  const { TOKEN } = await payflow.set();
  simulator.approve(TOKEN);
  expect((await pay(TOKEN)).status).toBe(404);
  expect(simulator.ledger()).toEqual([]);
});

it("works under a path, behind the host application's parsers", async () => {
  const simulator = createSimulator({ webhookUrl: 'http://127.0.0.1/events', sendIpns: false });
  const server = express()
    .use(express.json(), express.urlencoded())
    .use('/sim', simulator.handler)
    .listen(0, '127.0.0.1');
  onTestFinished(() => simulator.close().then(() => server.close().closeAllConnections()));
  await once(server, 'listening');
  const restUrl = `http://127.0.0.1:${server.address().port}/sim`;
  const { create, verify } = appOf({ ...SIMULATOR_REST_LOGIN, restUrl });
  const { id, links } = (await create()).body;
  expect(links[1].href).toBe(`${restUrl}/checkoutnow?token=${id}`);
  simulator.approve(id);
  const { body } = await verify(simulator.ipns()[0], SIMULATOR_REST_LOGIN.webhookId);
  expect(body.verification_status).toBe('SUCCESS');
});
