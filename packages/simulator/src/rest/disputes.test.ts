import { describe, expect, it } from 'vitest';
import { eventsOf, issueOf, ORDERS, paymentsOf, start, usd } from './app.fixture.js';

const DISPUTES = '/v1/customer/disputes';

/** A sale of 20.00, whose fee is 0.60. */
async function sold(options) {
  const { simulator, sale, get } = await start(options);
  const id = await sale();
  const order = async () => paymentsOf(await get(`${ORDERS}/${simulator.ledger()[0].token}`));
  return {
    simulator,
    id,
    get,
    sale,
    order,
    async state() {
      const { captures, refunds = [] } = await order();
      return [captures[0].status, ...refunds.map((one) => `${one.status} ${one.amount.value}`)];
    },
    news: () =>
      eventsOf(simulator)
        .slice(2)
        .map(({ event_type }) => event_type.split('.').at(-1)),
    dispute: async (index = 0) =>
      (await get(`${DISPUTES}/${simulator.disputes()[index].caseId}`)).body,
  };
}

describe('a hold in the pending shape', () => {
  it('is a pending refund of the net amount, which a chargeback completes', async () => {
    const { simulator, id, order, state } = await sold();
    const hold = simulator.openDispute(id);
    expect(await order()).toMatchObject({
      captures: [{ status: 'PENDING', status_details: { reason: 'BUYER_COMPLAINT' } }],
      refunds: [
        {
          id: hold.ppref,
          status: 'PENDING',
          amount: usd('19.40'),
          seller_payable_breakdown: { gross_amount: usd('20.00'), paypal_fee: usd('0.60') },
        },
      ],
    });
    simulator.configure({ restDisputes: 'reversed' });
    expect(simulator.loseDispute(id)).toEqual({ ...hold, chargeback: true });
    expect(await state()).toEqual(['REFUNDED', 'COMPLETED 19.40']);
    expect(simulator.balance('cart-1').reversed).toBe('20.00');
  });

  it.each([
    [{}, 'winDispute', {}, ['COMPLETED', 'CANCELLED 19.40']],
    [{}, 'loseDispute', { by: 'refund' }, ['REFUNDED', 'CANCELLED 19.40', 'COMPLETED 20.00']],
    [{ amount: '5.00' }, 'loseDispute', {}, ['PARTIALLY_REFUNDED', 'COMPLETED 4.85']],
    [{ hold: false }, 'loseDispute', {}, ['REFUNDED', 'COMPLETED 20.00']],
  ])('opened with %j, after %s with %j', async (opening, control, closing, expected) => {
    const { simulator, id, state } = await sold();
    simulator.openDispute(id, opening);
    simulator[control](id, closing);
    expect(await state()).toEqual(expected);
  });

  it.each([
    [undefined, ['CREATED', 'RESOLVED']],
    ['early', ['CREATED', 'REVERSED', 'RESOLVED']],
    ['late', ['CREATED', 'RESOLVED', 'REVERSED']],
  ])('is lost with reversedEvent %s', async (reversedEvent, expected) => {
    const { simulator, id, news } = await sold({ reversedEvent });
    simulator.openDispute(id);
    simulator.loseDispute(id);
    expect(news()).toEqual(expected);
  });
});

it.each([
  ['pending', ['REFUNDED', 'COMPLETED 20.00']],
  ['reversed', ['REFUNDED']],
])('gives a case to the seller after a reversal, in the %s shape', async (restDisputes, listed) => {
  const { simulator, id, state, news, dispute } = await sold({ restDisputes });
  simulator.reverse(id);
  simulator.openDispute(id, { hold: false, amount: '20.00' });
  simulator.winDispute(id);
  expect(await state()).toEqual(listed);
  expect(news()).toEqual(['REVERSED', 'CREATED', 'RESOLVED']);
  expect((await dispute()).dispute_outcome).toEqual({
    outcome_code: 'RESOLVED_SELLER_FAVOUR',
    outcome_reason: 'PAYMENT_REVERSED_ALREADY',
  });
});

it.each(['pending', 'reversed'])('ends each case by itself, in the %s shape', async (shape) => {
  const { simulator, id, dispute } = await sold({ restDisputes: shape });
  const [, , last] = ['2.00', '3.00', '4.00'].map((amount) =>
    simulator.openDispute(id, { amount }),
  );
  expect(() => simulator.openDispute(id, { amount: '11.01' })).toThrow('11.00 USD left');
  simulator.loseDispute(id, { caseId: last.caseId, by: 'refund' });
  expect(() => simulator.winDispute(id, { caseId: last.caseId })).toThrow('that caseId');
  simulator.winDispute(id, { payout: true });
  simulator.loseDispute(id);
  expect(simulator.disputes().map(({ status }) => status)).toEqual(['won', 'lost', 'lost']);
  expect(simulator.balance('cart-1')).toMatchObject({ refunded: '4.00', reversed: '3.00' });
  const views = [await dispute(0), await dispute(1), await dispute(2)];
  expect(views.map((view) => view.dispute_outcome)).toEqual([
    { outcome_code: 'RESOLVED_WITH_PAYOUT', amount_refunded: usd('2.00') },
    { outcome_code: 'RESOLVED_BUYER_FAVOUR', amount_refunded: usd('3.00') },
    {
      outcome_code: 'RESOLVED_BUYER_FAVOUR',
      outcome_reason: 'SELLER_ISSUED_REFUND',
      amount_refunded: usd('4.00'),
    },
  ]);
  expect(views[1].fund_movements).toMatchObject([
    { party: 'RECEIVER', type: 'DEBIT', reason: 'HOLD_PLACED', amount: usd('3.00') },
    { party: 'RECEIVER', type: 'CREDIT', reason: 'HOLD_RELEASED', amount: usd('3.00') },
    { party: 'SELLER', type: 'DEBIT', reason: 'DISPUTE_SETTLEMENT', amount: usd('3.00') },
  ]);
});

it("lists a payment's cases, newest first and by pages", async () => {
  const { simulator, id, get, sale } = await sold();
  const path = `${DISPUTES}?disputed_transaction_id=${id}`;
  simulator.openDispute(await sale());
  expect((await get(path)).body).not.toHaveProperty('items');
  const cases = ['1.00', '2.00'].map((amount) => simulator.openDispute(id, { amount }).caseId);
  const first = (await get(`${path}&page_size=1`)).body;
  const next = first.links.find(({ rel }) => rel === 'next').href;
  const second = (await get(next.slice(simulator.url.length))).body;
  expect([...second.items, ...first.items].map(({ dispute_id }) => dispute_id)).toEqual(cases);
  expect(second.links.map(({ rel }) => rel)).toEqual(['self']);
  expect(simulator.exchanges().at(-1)).toMatchObject({
    call: 'inquiry',
    request: { custom: 'cart-1' },
  });
  expect(issueOf(await get(`${path}&page_size=51`))).toBe('400 INVALID_PARAMETER_VALUE');
});

it('takes an amount, a case and a payout over HTTP', async () => {
  const { simulator, id, dispute } = await sold();
  const control = async (name, options) => {
    const body = JSON.stringify({ ppref: id, ...options });
    const headers = { 'content-type': 'application/json' };
    const url = `${simulator.url}/control/${name}`;
    return (await fetch(url, { method: 'POST', headers, body })).json();
  };
  await control('open-dispute', { amount: '1.00' });
  const { caseId } = await control('open-dispute', { amount: '2.00' });
  await control('win-dispute', { caseId, payout: true });
  expect(await (await fetch(`${simulator.url}/control/disputes`)).json()).toMatchObject([
    { ppref: id, amount: '1.00', status: 'open' },
    { caseId, amount: '2.00', status: 'won' },
  ]);
  expect((await dispute(1)).dispute_outcome.outcome_code).toBe('RESOLVED_WITH_PAYOUT');
});
