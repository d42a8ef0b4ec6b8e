import { beforeEach, describe, expect, it } from 'vitest';
import {
  DAY,
  orderOf,
  ORDERS,
  paymentsOf,
  start,
  UNIT,
  usd,
} from '../packages/simulator/src/rest/app.fixture.js';
import { checkEvents, checkExchanges, needOpenApi } from './support/paypal-openapi.js';

beforeEach((test) => needOpenApi(test));

// The simulator's own REST tests hold their answers and events to the files as well.
it("finds every call of the simulator, asked and answered, in PayPal's files", async () => {
  const { simulator, ...app } = await start();
  const buyer = { phone: '+1 408 555 0100', business: 'Buyer & Co' };
  const id = await app.approved({ invoice_id: 'A-1' }, { buyer });
  await app.patch(id, { op: 'replace', path: `${UNIT}/amount`, value: usd('21.00') });
  const [capture] = paymentsOf(await app.pay(id, { id: 'pay' })).captures;
  const refund = await app.refund(capture.id, { amount: usd('1.00'), note_to_payer: 'Sorry' });
  await app.get(`${ORDERS}/${id}`);
  await app.statusOf('capture', capture.id);
  await app.statusOf('refund', refund.body.id);

  const hold = await app.authorization();
  simulator.advanceClock(4 * DAY);
  await app.onHold(hold, 'reauthorize');
  await app.onHold(hold, 'capture', { amount: usd('1.00') });
  await app.onHold(hold, 'void');
  await app.statusOf('authorization', hold);

  const { payment_source, ...bare } = orderOf();
  await app.post(ORDERS, {
    ...bare,
    application_context: payment_source.paypal.experience_context,
  });
  await app.post('/v1/notifications/webhooks', {
    url: 'http://127.0.0.1/other',
    event_types: [{ name: '*' }],
  });
  await app.get('/v1/notifications/webhooks');
  await app.verify(simulator.ipns()[0], simulator.restSettings.paypalWebhookId);

  const exchanges = simulator.exchanges();
  expect(exchanges.filter(({ status }) => status >= 400)).toEqual([]);
  expect(checkExchanges(exchanges)).toEqual([]);
  expect(checkEvents(simulator.ipns())).toEqual([]);
});

describe('the check itself', () => {
  const create = { gateway: 'rest', method: 'POST', path: ORDERS };
  const patch = { ...create, method: 'PATCH', path: `${ORDERS}/1` };
  const refund = { ...create, path: '/v2/payments/captures/1/refund' };

  it.each([
    ['customid is not in', { ...create, body: orderOf({ customid: 'x' }) }],
    ['locale must match', { ...create, body: orderOf({ context: { locale: 'pt_BR' } }) }],
    ['PayPal-Request-Id must NOT have more', { ...create, requestId: 'x'.repeat(109) }],
    [
      'amount/value must be string',
      { ...patch, body: [{ op: 'add', path: `${UNIT}/amount`, value: usd(1) }] },
    ],
    ['/refunds (undefined) is not in', { ...refund, path: `${refund.path}s` }],
    ['status must be equal', { ...refund, status: 201, answer: { status: 'DONE' } }],
    ['a status that is not listed', { ...refund, status: 202, answer: {} }],
    ['issue must be equal', { ...refund, status: 422, answer: { details: [{ issue: 'ODD' }] } }],
  ])('reports "%s"', (slip, exchange) => {
    expect(checkExchanges([exchange]).join('\n')).toContain(slip);
  });

  it("reports a slip in an event's resource", () => {
    const body = JSON.stringify({
      event_type: 'X',
      resource_type: 'capture',
      resource: { final_capture: 1 },
    });
    expect(checkEvents([{ headers: {}, body }])).toEqual(['X: /final_capture must be boolean']);
  });
});
