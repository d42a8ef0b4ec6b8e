import { describe, expect, it } from 'vitest';
import { DAY, MINUTE } from '../../packages/server/src/core/time.js';
import {
  followUp,
  ON_PAYFLOW,
  payflowRows,
  RAN_UNCONFIRMED,
  REFUSALS,
  wordsOf,
} from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';

const authorized = (options) => afterCheckout({ intent: 'authorization' }, options);

describe('a capture', () => {
  it('takes 30 of 90, then the other 60 as final, and refuses a third', async () => {
    const { checkouts, id, checkout, sent, books, refusal, pass, eventTypes } = await authorized();
    const [hold] = checkout.operations;
    const first = await checkouts.capture(id, keyed({ amount: '30', note: 'Lid & pot' }));
    expect(sent('capture')).toEqual(
      followUp('capture', hold, first, { amount: '30.00', final: false, note: 'Lid & pot' }),
    );
    expect(first).toMatchObject({ status: 'authorized', capturableAmount: '60.00' });

    const second = await checkouts.capture(id, keyed());
    expect(sent('capture')).toEqual(
      followUp('capture', hold, second, { amount: '60.00', final: true }),
    );
    expect(second).toMatchObject({ status: 'paid', capturedAmount: '90.00' });
    expect(await refusal(() => checkouts.capture(id, keyed({ amount: '1.00' })))).toEqual({
      code: 'invalid_state',
      message: 'A checkout that is paid cannot be captured. What remains is 0.00 USD',
      remaining: '0.00',
    });
    expect(books()).toEqual([
      'authorization 90.00 captured',
      'capture 30.00 completed',
      'capture 60.00 completed',
    ]);
    await pass();
    expect(eventTypes()).toEqual([
      'checkout.authorized',
      'checkout.captured',
      'checkout.captured',
      'checkout.paid',
    ]);
  });

  it('releases the rest when it is final', async () => {
    const { checkouts, id, books } = await authorized();
    expect(await checkouts.capture(id, keyed({ amount: '30.00', final: true }))).toMatchObject({
      status: 'paid',
      capturedAmount: '30.00',
      capturableAmount: '0.00',
    });
    expect(books()).toEqual(['authorization 90.00 captured', 'capture 30.00 completed']);
  });

  it('is in whole yen', async () => {
    const items = [{ name: 'Tea', unitPrice: '800' }];
    const { checkouts, id, checkout, sent, refusal } = await afterCheckout({
      intent: 'authorization',
      currency: 'JPY',
      items,
    });
    const fraction = await refusal(() => checkouts.capture(id, keyed({ amount: '300.50' })));
    expect(fraction.code).toBe('invalid_amount');
    const part = await checkouts.capture(id, keyed({ amount: '300' }));
    expect(part.capturableAmount).toBe('500');
    expect(sent('capture')).toEqual(
      followUp('capture', checkout.operations[0], part, { amount: '300', final: false }),
    );
  });

  it('goes above the authorization only as far as the setting allows', async () => {
    const { checkouts, id, checkout, sent, refusal } = await authorized({
      captureLimitPercent: 110,
    });
    expect(await refusal(() => checkouts.capture(id, keyed({ amount: '99.01' })))).toMatchObject({
      code: 'amount_too_high',
      remaining: '99.00',
    });
    const all = await checkouts.capture(id, keyed({ amount: '99.00' }));
    expect(sent('capture')).toEqual(
      followUp('capture', checkout.operations[0], all, { amount: '99.00', final: true }),
    );
  });

  it('can be tried again under a new key after a refusal', async () => {
    const { checkouts, id, simulator } = await authorized();
    simulator.script({ call: 'capture', ...REFUSALS.declined });
    expect(await checkouts.capture(id, keyed())).toMatchObject({
      status: 'authorized',
      capturableAmount: '90.00',
      operation: { status: 'failed' },
      error: { code: 'declined', message: wordsOf(REFUSALS.declined) },
    });
    expect((await checkouts.capture(id, keyed())).status).toBe('paid');
  });
});

describe('a void', () => {
  it('releases the hold', async () => {
    const { checkouts, id, checkout, sent, books, refusal } = await authorized();
    const outcome = await checkouts.void(id, { note: 'Sold out' });
    expect(sent('void')).toEqual(
      followUp('void', checkout.operations[0], outcome, { note: 'Sold out' }),
    );
    expect(outcome).toMatchObject({ status: 'voided', authorizationEndsAt: undefined });
    expect(books()).toEqual(['authorization 90.00 voided', 'void 90.00 completed']);
    expect((await refusal(() => checkouts.capture(id, keyed()))).code).toBe('invalid_state');
  });

  it('leaves what was captured paid', async () => {
    const { checkouts, id, books } = await authorized();
    await checkouts.capture(id, keyed({ amount: '30.00' }));
    expect(await checkouts.void(id)).toMatchObject({
      status: 'paid',
      capturedAmount: '30.00',
      operation: { amount: '60.00' },
    });
    expect(books()).toEqual([
      'authorization 90.00 voided',
      'capture 30.00 completed',
      'void 60.00 completed',
    ]);
  });
});

describe('a refund', () => {
  it('gives back part of a sale, then the rest', async () => {
    const { checkouts, id, checkout, sent, books, pass, eventTypes } = await afterCheckout();
    const [sale] = checkout.operations;
    const part = await checkouts.refund(id, keyed({ amount: '5.00', note: 'Chipped' }));
    expect(sent('refund')).toEqual(
      followUp('refund', sale, part, { amount: '5.00', note: 'Chipped' }),
    );
    expect(part).toMatchObject({ status: 'paid', refundableAmount: '85.00' });
    const rest = await checkouts.refund(id, keyed());
    expect(sent('refund')).toEqual(followUp('refund', sale, rest, { amount: '85.00' }));
    expect(books()).toEqual([
      'sale 90.00 completed',
      'refund 5.00 completed',
      'refund 85.00 completed',
    ]);
    await pass();
    expect(eventTypes()).toEqual([
      'checkout.paid',
      'checkout.partially_refunded',
      'checkout.refunded',
    ]);
  });

  it('draws on one capture, up to what is left of it, and once for a repeated request', async () => {
    const { checkouts, id, sent, simulator, refusal } = await authorized();
    const { operation: small } = await checkouts.capture(id, keyed({ amount: '30.00' }));
    const { operation: large } = await checkouts.capture(id, keyed());
    expect((await refusal(() => checkouts.refund(id, keyed()))).message).toBe(
      `There are several captures. Give one as captureId: ${small.id} (30.00 left), ${large.id} (60.00 left)`,
    );
    const request = keyed({ amount: '20.00', captureId: large.id });
    const refund = await checkouts.refund(id, request);
    expect(sent('refund')).toEqual(followUp('refund', large, refund, { amount: '20.00' }));
    expect(await checkouts.refund(id, request)).toEqual(refund);
    expect(
      await refusal(() => checkouts.refund(id, keyed({ amount: '50.00', captureId: large.id }))),
    ).toMatchObject({ code: 'amount_too_high', remaining: '40.00' });
    expect(simulator.ledger().filter(({ type }) => type === 'refund')).toMatchObject([
      { amount: '20.00', parentPpref: large.ppref },
    ]);
  });

  it('counts what was refunded at PayPal', async () => {
    const { checkouts, id, checkout, simulator, refusal } = await afterCheckout();
    simulator.refund(checkout.operations[0].ppref, '80.00');
    await simulator.flushIpns();
    const error = await refusal(() => checkouts.refund(id, keyed({ amount: '20.00' })));
    expect(error.remaining).toBe('10.00');
  });
});

describe('a reauthorization', () => {
  it.each(['capture', 'void'])('renews the honor period before a %s', async (action) => {
    const { checkouts, id, checkout, sent, simulator, books } = await authorized();
    const [hold] = checkout.operations;
    const daysAfter = ({ createdAt }, days) =>
      new Date(Date.parse(createdAt) + days * DAY).toISOString();
    expect(checkout.honorPeriodEndsAt).toBe(daysAfter(hold, 3));
    simulator.advanceClock(4 * DAY);
    const renewed = await checkouts.reauthorize(id, keyed());
    expect(sent('reauthorize')).toEqual(
      followUp('reauthorize', hold, renewed, { amount: '90.00' }),
    );
    expect(renewed).toMatchObject({
      honorPeriodEndsAt: daysAfter(renewed.operation, 3),
      authorizationEndsAt: daysAfter(hold, 29),
    });

    const ended = await checkouts[action](id, keyed());
    expect(ended.operation.status).toBe('succeeded');
    const parent = action === 'capture' ? renewed.operation : hold;
    expect(sent(action)).toEqual(followUp(action, parent, ended, { amount: '90.00', final: true }));
    expect(books()).toEqual([
      `authorization 90.00 ${action === 'capture' ? 'captured' : 'voided'}`,
      expect.stringContaining('reauthorization 90.00'),
      `${action} 90.00 completed`,
    ]);
  });

  describe('after 60.00 of 90.00 is captured', () => {
    async function renewed(options) {
      const scene = await authorized(options);
      await scene.checkouts.capture(scene.id, keyed({ amount: '60.00' }));
      scene.simulator.advanceClock(4 * DAY);
      return { ...scene, renewal: await scene.checkouts.reauthorize(scene.id, keyed()) };
    }

    it('asks for the 30.00 that remains, which can then be captured in parts', async () => {
      const { checkouts, id, books, renewal } = await renewed();
      expect(renewal).toMatchObject({
        operation: { status: 'succeeded', amount: '30.00' },
        capturableAmount: '30.00',
      });
      expect(await checkouts.capture(id, keyed({ amount: '10.00' }))).toMatchObject({
        status: 'authorized',
        capturableAmount: '20.00',
      });
      expect(await checkouts.capture(id, keyed())).toMatchObject({
        status: 'paid',
        capturedAmount: '90.00',
        operation: { final: true },
      });
      expect(books()).toEqual([
        'authorization 90.00 captured',
        'capture 60.00 completed',
        'reauthorization 30.00 captured',
        'capture 10.00 completed',
        'capture 20.00 completed',
      ]);
    });

    it('leaves 30.00 for a void to release', async () => {
      const { checkouts, id, books } = await renewed();
      expect(await checkouts.void(id)).toMatchObject({
        status: 'paid',
        capturedAmount: '60.00',
        operation: { amount: '30.00' },
      });
      expect(books().at(-1)).toBe('void 30.00 completed');
    });

    it('allows 15% more than the 30.00, and not than the 90.00', async () => {
      const { checkouts, id, refusal } = await renewed({ captureLimitPercent: 115 });
      const capture = (amount) => checkouts.capture(id, keyed({ amount }));
      expect(await refusal(() => capture('34.51'))).toMatchObject({ remaining: '34.50' });
      expect((await capture('34.50')).capturedAmount).toBe('94.50');
    });
  });
});

describe.runIf(ON_PAYFLOW)('an order', () => {
  it('is authorized, then captured against that authorization', async () => {
    const { checkouts, id, checkout, sent, books, refusal } = await afterCheckout({
      intent: 'order',
    });
    expect((await refusal(() => checkouts.capture(id, keyed()))).message).toContain(
      'must be authorized before',
    );
    const tooMuch = await refusal(() => checkouts.authorize(id, keyed({ amount: '90.01' })));
    expect(tooMuch.remaining).toBe('90.00');
    const held = await checkouts.authorize(id, keyed({ amount: '40.00' }));
    expect(sent('authorize')).toEqual(
      followUp('authorize', checkout.operations[0], held, { amount: '40.00' }),
    );
    expect(held).toMatchObject({ status: 'authorized', capturableAmount: '40.00' });
    expect((await refusal(() => checkouts.reauthorize(id, keyed()))).code).toBe('invalid_state');

    const taken = await checkouts.capture(id, keyed({ final: true }));
    expect(sent('capture')).toEqual(
      followUp('capture', held.operation, taken, { amount: '40.00', final: true }),
    );
    expect(taken.status).toBe('paid');
    expect(books()).toEqual([
      'order 90.00 captured',
      'authorization 40.00 captured',
      'capture 40.00 completed',
    ]);
  });

  it('stays open while part of it remains', async () => {
    const { checkouts, id } = await afterCheckout({ intent: 'order' });
    await checkouts.authorize(id, keyed({ amount: '40.00' }));
    expect((await checkouts.capture(id, keyed())).status).toBe('ordered');
    expect((await checkouts.void(id)).status).toBe('paid');
  });

  it('is announced once, however often it falls back to being an order', async () => {
    const { checkouts, id, pass, eventTypes } = await afterCheckout({ intent: 'order' });
    for (const amount of ['40.00', '50.00']) {
      await checkouts.authorize(id, keyed({ amount }));
      await checkouts.capture(id, keyed());
    }
    await pass();
    expect(eventTypes().map((type) => type.replace('checkout.', ''))).toEqual([
      'ordered',
      'authorized',
      'captured',
      'authorized',
      'captured',
      'paid',
    ]);
  });

  it('is voided together with its authorization', async () => {
    const { checkouts, id, checkout, sent, books } = await afterCheckout({ intent: 'order' });
    await checkouts.authorize(id, keyed());
    expect((await checkouts.void(id)).status).toBe('voided');
    expect(sent('void').ORIGID).toBe(checkout.operations[0].pnref);
    expect(books()).toEqual([
      'order 90.00 voided',
      'authorization 90.00 voided',
      'void 90.00 completed',
    ]);
  });
});

describe('before any gateway call', () => {
  it('refuses a bad amount or currency', async () => {
    const { checkouts, id, refusal } = await authorized();
    const capture = (request) => refusal(() => checkouts.capture(id, keyed(request)));
    for (const amount of ['0', '-1.00', '1.005', '1,00', '', '1e1', NaN, null]) {
      expect((await capture({ amount })).code, String(amount)).toBe('invalid_amount');
    }
    expect(await capture({ amount: '90.01' })).toEqual({
      code: 'amount_too_high',
      message: '90.01 USD is more than is left. What remains is 90.00 USD',
      remaining: '90.00',
    });
    expect(await capture({ currency: 'EUR' })).toEqual({
      code: 'currency_mismatch',
      message: 'This checkout is in USD, not in EUR. What remains is 90.00 USD',
      remaining: '90.00',
    });
  });

  it.each([
    ['paid', {}, 'pay', ['capture', 'void', 'authorize', 'reauthorize']],
    ['authorized', { intent: 'authorization' }, 'pay', ['refund', 'authorize']],
    ['pending', {}, 'echeck', ['refund', 'capture', 'void']],
    ['failed', { intent: 'authorization' }, 'decline', ['refund', 'capture', 'void']],
  ])(
    'refuses what a checkout that is %s does not allow',
    async (status, order, outcome, actions) => {
      const { checkouts, id, refusal } = await afterCheckout(order, { approval: { outcome } });
      for (const action of actions) {
        expect(await refusal(() => checkouts[action](id, keyed()))).toMatchObject({
          code: 'invalid_state',
          message: expect.stringContaining(`that is ${status} cannot be`),
        });
      }
    },
  );

  it('refuses a capture after 29 days', async () => {
    const { checkouts, id, checkout, simulator, refusal } = await authorized();
    simulator.advanceClock(29 * DAY);
    expect((await refusal(() => checkouts.capture(id, keyed()))).message).toContain(
      `The authorization ended at ${checkout.authorizationEndsAt}`,
    );
  });
});

describe.each([
  ['capture', 'authorization', 'paid'],
  ['void', 'authorization', 'voided'],
  ['reauthorize', 'authorization', 'authorized'],
  ...payflowRows(['authorize', 'order', 'authorized']),
  ['refund', 'sale', 'refunded'],
])('%s happens once', (action, intent, status) => {
  async function ready() {
    const scene = await afterCheckout({ intent }, { receiver: 'merchant@example.com' });
    scene.simulator.advanceClock(4 * DAY);
    return {
      ...scene,
      async expectSettled(settledBy) {
        await scene.simulator.flushIpns();
        await scene.pass(20 * MINUTE);
        expect(await scene.record(scene.id)).toMatchObject({
          status,
          attention: [],
          operations: [
            {},
            { status: 'succeeded', ...(ON_PAYFLOW && { settledBy, pnref: expect.any(String) }) },
          ],
        });
        expect(scene.runs(action)).toBe(1);
      },
    };
  }

  it('when its answer is lost', async () => {
    const { checkouts, id, unanswered, pass, expectSettled } = await ready();
    const request = keyed();
    await unanswered(action, () => checkouts[action](id, request));
    await pass(MINUTE);
    await expectSettled('answer');
    expect((await checkouts[action](id, request)).status).toBe(status);
  });

  it('when the gateway reports a timeout for a call that ran', async () => {
    const { checkouts, id, simulator, expectSettled } = await ready();
    simulator.script({ call: action, ...RAN_UNCONFIRMED });
    await checkouts[action](id, keyed());
    await expectSettled('inquiry');
  });
});
