import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { eventsOf, issueOf, start, usd } from './app.fixture.js';

const WEBHOOKS = '/v1/notifications/webhooks';

async function listen() {
  const listener = { status: 204, received: [] };
  const server = createServer(async (request, response) => {
    listener.received.push({ headers: request.headers, body: await buffer(request) });
    response.writeHead(listener.status).end();
  });
  onTestFinished(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(listener, { url: `http://127.0.0.1:${server.address().port}/events` });
}

const newsOf = (simulator) =>
  eventsOf(simulator).map(({ event_type, resource }) => `${event_type} ${resource.status}`);

describe('an event', () => {
  it('is posted by itself, and verifies only with its own bytes and webhook id', async () => {
    const listener = await listen();
    const { simulator, approved, verify } = await start({
      webhookUrl: listener.url,
      sendIpns: true,
    });
    await approved({ description: 'A "quoted", {braced} café \\' });
    await expect.poll(() => simulator.ipns()[0].delivered).toBe(true);

    const [delivery] = listener.received;
    const verdict = async (change, id = simulator.restSettings.paypalWebhookId) =>
      (await verify({ ...delivery, ...change }, id)).body.verification_status;
    const text = delivery.body.toString();
    expect(await verdict()).toBe('SUCCESS');
    expect(await verdict({}, 'ANOTHER')).toBe('FAILURE');
    expect(await verdict({ body: text.replace('20.00', '21.00') })).toBe('FAILURE');
    expect(await verdict({ body: JSON.stringify(JSON.parse(text)) })).toBe('FAILURE');
  });

  it('waits to be flushed, and is repeated under a new transmission id', async () => {
    const listener = await listen();
    const { simulator, approved } = await start({ webhookUrl: listener.url });
    await approved();
    listener.status = 500;
    expect(await simulator.flushIpns()).toBe(1);
    listener.status = 202;
    expect(await simulator.flushIpns()).toBe(0);
    expect(await simulator.sendIpn(simulator.ipns()[0])).toBe(202);
    const distinct = (read) => new Set(listener.received.map(read)).size;
    expect(distinct(({ body }) => body.toString())).toBe(1);
    expect(distinct(({ headers }) => headers['paypal-transmission-id'])).toBe(3);
  });

  it('goes to each registered webhook that asked for its type', async () => {
    const { simulator, post, get, sale, verify } = await start({ webhookUrl: undefined });
    const wanted = {
      url: 'http://127.0.0.1/mine',
      event_types: [{ name: 'PAYMENT.CAPTURE.COMPLETED' }],
    };
    const { status, body: webhook } = await post(WEBHOOKS, wanted);
    expect(status).toBe(201);
    expect(issueOf(await post(WEBHOOKS, wanted))).toBe('400 WEBHOOK_URL_ALREADY_EXISTS');
    expect((await get(WEBHOOKS)).body.webhooks).toEqual([{ id: webhook.id, ...wanted }]);
    expect((await get(`${WEBHOOKS}/${webhook.id}`)).body).toEqual(webhook);
    const id = await sale();
    expect(simulator.ipns()).toMatchObject([{ url: wanted.url, fields: { resource_id: id } }]);
    expect((await verify(simulator.ipns()[0], webhook.id)).body.verification_status).toBe(
      'SUCCESS',
    );
  });
});

describe('a change at PayPal', () => {
  const PAID = ['CHECKOUT.ORDER.APPROVED APPROVED', 'PAYMENT.CAPTURE.COMPLETED COMPLETED'];

  it.each([
    ['echeck', 'clear', 'PAYMENT.CAPTURE.COMPLETED COMPLETED'],
    ['echeck', 'bounce', 'PAYMENT.CAPTURE.DENIED DECLINED'],
    ['review', 'rejectReview', 'PAYMENT.CAPTURE.DECLINED DECLINED'],
  ])('settles a payment by %s with %s, and sends no IPN', async (outcome, control, news) => {
    const { simulator, sale } = await start({ notifyUrl: 'http://127.0.0.1/ipn' });
    simulator[control](await sale({}, { outcome }));
    expect(newsOf(simulator)).toEqual([PAID[0], 'PAYMENT.CAPTURE.PENDING PENDING', news]);
  });

  it('tells of a refund and a reversal by their own ids, with the capture above', async () => {
    const { simulator, sale, statusOf } = await start();
    const id = await sale();
    const ids = [simulator.refund(id, '5.00').ppref, simulator.reverse(id).ppref];
    const events = eventsOf(simulator).slice(2);
    expect(events).toMatchObject([
      { event_type: 'PAYMENT.CAPTURE.REFUNDED', resource: { id: ids[0], amount: usd('5.00') } },
      { event_type: 'PAYMENT.CAPTURE.REVERSED', resource: { id: ids[1], amount: usd('15.00') } },
    ]);
    expect(events[1].resource.links.find(({ rel }) => rel === 'up').href).toBe(
      `${simulator.url}/v2/payments/captures/${id}`,
    );
    simulator.cancelReversal(id);
    expect(await statusOf('refund', ids[1])).toBe('CANCELLED');
    expect(newsOf(simulator).at(-1)).toBe('PAYMENT.CAPTURE.COMPLETED PARTIALLY_REFUNDED');
  });

  it('captures an authorization, and lets it expire', async () => {
    const { simulator, authorization } = await start();
    const id = await authorization();
    simulator.captureAtPayPal(id, { amount: '5.00', final: false });
    simulator.expire(id);
    expect(newsOf(simulator).slice(1)).toEqual([
      'PAYMENT.AUTHORIZATION.CREATED CREATED',
      PAID[1],
      'PAYMENT.AUTHORIZATION.VOIDED VOIDED',
    ]);
    expect(eventsOf(simulator)[2].resource.supplementary_data.related_ids.authorization_id).toBe(
      id,
    );
  });

  it.each([
    ['winDispute', 'RESOLVED_SELLER_FAVOUR', 'COMPLETED', []],
    ['loseDispute', 'RESOLVED_BUYER_FAVOUR', 'REFUNDED', ['PAYMENT.CAPTURE.REVERSED COMPLETED']],
  ])(
    'opens a dispute, which %s resolves, in the reversed shape',
    async (control, outcome_code, status, last) => {
      const { simulator, sale, get, statusOf } = await start({ restDisputes: 'reversed' });
      const id = await sale();
      const { caseId, ppref: hold } = simulator.openDispute(id);
      simulator[control](id);
      expect(newsOf(simulator)).toEqual([
        ...PAID,
        'CUSTOMER.DISPUTE.CREATED WAITING_FOR_SELLER_RESPONSE',
        'PAYMENT.CAPTURE.REVERSED COMPLETED',
        'CUSTOMER.DISPUTE.RESOLVED RESOLVED',
        ...last,
      ]);
      expect((await get(`/v1/customer/disputes/${caseId}`)).body).toMatchObject({
        dispute_id: caseId,
        dispute_amount: usd('20.00'),
        disputed_transactions: [{ seller_transaction_id: id }],
        dispute_outcome: { outcome_code },
      });
      expect([await statusOf('refund', hold), await statusOf('capture', id)]).toEqual([
        'CANCELLED',
        status,
      ]);
    },
  );
});
