import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../packages/server/src/core/time.js';
import { IN_DOUBT, ON_PAYFLOW } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const TIMEOUT = { RESULT: '104', RESPMSG: 'Timeout waiting for processor response' };

/** `race` spreads requests over two backends on one database, all at once. */
async function twoBackends(order) {
  const scene = await afterCheckout(order);
  const { simulator, databaseUrl } = scene;
  const other = await stage({ simulator, databaseUrl, sweeping: false });
  const race = (count, request) =>
    Promise.all(
      Array.from({ length: count }, (_, index) =>
        request([scene, other][index % 2].payflow, index).then(
          ({ operation }) => operation.status,
          ({ code, message }) => code ?? message,
        ),
      ),
    ).then((outcomes) => outcomes.sort());
  return { ...scene, race };
}

const SPENDING = [
  ['capture', 'authorization', 'capturedAmount', 'capturableAmount'],
  ['refund', 'sale', 'refundedAmount', 'refundableAmount'],
];

describe.each(SPENDING)('%s', (action, intent, spent, left) => {
  it('never exceeds the balance, from two backends at once', async () => {
    const { race, id, record, calls, books } = await twoBackends({ intent });
    const outcomes = await race(10, ({ checkouts }) =>
      checkouts[action](id, keyed({ amount: '20.00' })),
    );
    expect(outcomes).toEqual([...Array(6).fill('amount_too_high'), ...Array(4).fill('succeeded')]);
    expect(await record(id)).toMatchObject({ [spent]: '80.00', [left]: '10.00' });
    expect(calls(action)).toHaveLength(4);
    expect(books().slice(1)).toEqual(Array(4).fill(`${action} 20.00 completed`));
  });

  it('runs once for one key, from two backends at once', async () => {
    const { race, id, calls } = await twoBackends({ intent });
    const request = keyed();
    expect(await race(6, ({ checkouts }) => checkouts[action](id, request))).toEqual(
      Array(6).fill('succeeded'),
    );
    expect(calls(action)).toHaveLength(1);
  });

  it.runIf(ON_PAYFLOW)(
    'keeps the amount of an unknown outcome reserved until it is known to have failed',
    async () => {
      const { checkouts, id, simulator, refusal, pass, record, calls, eventTypes } =
        await afterCheckout({ intent });
      simulator.script({ call: action, answer: TIMEOUT });
      await checkouts[action](id, keyed({ amount: '60.00' }));
      await pass(2 * MINUTE);
      expect(await record(id)).toMatchObject({
        [spent]: '0.00',
        [left]: '30.00',
        attention: [{ reason: 'unknown_outcome' }],
      });
      expect(await refusal(() => checkouts[action](id, keyed({ amount: '60.00' })))).toEqual({
        code: 'amount_too_high',
        message:
          '60.00 USD is more than is left, counting calls whose outcome is not known yet. What remains is 30.00 USD',
        remaining: '30.00',
      });
      expect(calls(action)).toHaveLength(1);

      expect((await checkouts.resolve(id, { outcome: 'failed' }))[left]).toBe('90.00');
      await pass();
      expect(eventTypes().at(-1)).toBe('checkout.operation_failed');
    },
  );

  it.runIf(ON_PAYFLOW)('is settled by inquire once the gateway answers', async () => {
    const { checkouts, id, simulator, sent } = await afterCheckout({ intent });
    simulator.script({ call: action, run: true, answer: TIMEOUT });
    simulator.script({ call: 'inquiry', answer: TIMEOUT });
    const { operation } = await checkouts[action](id, keyed());
    expect(operation.status).toBe('unknown');
    expect((await checkouts.inquire(id))[spent]).toBe('90.00');
    expect(sent('inquiry')).toMatchObject({ TRXTYPE: 'I', CUSTREF: operation.customerReference });
  });

  it('counts once when its notification overtakes its answer', async () => {
    const { checkouts, id, simulator, unanswered, pass, record } = await afterCheckout({ intent });
    await unanswered(action, () => checkouts[action](id, keyed({ amount: '30.00' })));
    await simulator.flushIpns();
    await pass(MINUTE);
    await pass(20 * MINUTE);
    expect(await record(id)).toMatchObject({ [spent]: '30.00', [left]: '60.00', attention: [] });
  });
});

describe('a hold', () => {
  it('needs no attention when it expires while its void is being sent again', async () => {
    const scene = await afterCheckout({ intent: 'authorization' });
    const { checkouts, checkout, id, simulator, calls, pass, record } = scene;
    simulator.script({ call: 'void', drop: 'before', times: 3 });
    await checkouts.void(id);
    simulator.expire(checkout.operations[0].ppref);
    await simulator.flushIpns();
    await pass(MINUTE);
    if (ON_PAYFLOW) expect(calls('void').at(-1).response.RESULT).toBe('108');
    expect(await record(id)).toMatchObject({ status: 'voided', attention: [] });
  });

  it('is either captured or voided when both are asked for at once', async () => {
    const { race, id, calls } = await twoBackends({ intent: 'authorization' });
    const outcomes = await race(2, ({ checkouts }, index) =>
      checkouts[index ? 'void' : 'capture'](id, keyed()),
    );
    expect(outcomes).toEqual([expect.stringMatching(/invalid_state|amount_too_high/), 'succeeded']);
    expect([...calls('capture'), ...calls('void')]).toHaveLength(1);
  });

  it('is neither ended nor renewed while a capture is in doubt', async () => {
    const { checkouts, id, simulator, refusal } = await afterCheckout({ intent: 'authorization' });
    simulator.script({ call: 'capture', ...IN_DOUBT });
    const { operation } = await checkouts.capture(id, keyed({ amount: '60.00' }));
    for (const [action, request] of [['void'], ['reauthorize'], ['capture', { final: true }]]) {
      expect((await refusal(() => checkouts[action](id, keyed(request)))).message).toBe(
        `The capture ${operation.id} must be settled first. What remains is 30.00 USD`,
      );
    }
    expect((await checkouts.capture(id, keyed())).operation).toMatchObject({
      amount: '30.00',
      final: false,
    });
  });
});

it.runIf(ON_PAYFLOW)(
  'charges an agreement once for one key, from two backends at once',
  async () => {
    const { race, checkout, checkouts, calls } = await twoBackends({ agreement: 'Refills' });
    const request = keyed({ amount: '8.00', currency: 'USD' });
    expect(
      await race(6, ({ agreements }) => agreements.charge(checkout.agreementId, request)),
    ).toEqual(Array(6).fill('succeeded'));
    expect(calls('charge')).toHaveLength(1);
    expect((await checkouts.list()).data).toHaveLength(2);
  },
);
