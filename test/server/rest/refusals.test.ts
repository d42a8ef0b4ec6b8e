import { describe, expect, it } from 'vitest';
import {
  failedReplyOf,
  INCONCLUSIVE_ISSUES,
  refusalOf,
} from '../../../packages/server/src/core/gateway/rest/problems.js';
import { MINUTE } from '../../../packages/server/src/core/time.js';
import { keyed } from '../../support/merchant.js';
import { documentedIssues, needOpenApi } from '../../support/paypal-openapi.js';
import { afterRestCheckout, issue, restStage, returnedWith } from './rest.fixture.js';

describe('a refused patch', () => {
  /** The buyer confirms 13.50, for an order that holds 12.50. Resolves after the first round of work. */
  async function confirmedWith(...faults) {
    const quoteShipping = () => [{ id: 'ground', label: 'Ground', amount: '1.00' }];
    const scene = await restStage({ quoteShipping });
    const { id } = await scene.buyer.buy();
    for (const fault of faults) scene.simulator.script(fault);
    const tab = new AbortController();
    const request = { method: 'POST', signal: tab.signal };
    const confirming = fetch(`${scene.url}/checkouts/${id}/confirm`, request).catch(() => {});
    await expect.poll(() => scene.calls('patch')).not.toEqual([]);
    tab.abort();
    await confirming;
    await expect.poll(async () => (await scene.record(id)).operations[0].gateway).toBeDefined();
    const charges = () => scene.simulator.ledger().map(({ amount }) => amount);
    return { ...scene, charges, now: () => scene.record(id) };
  }

  const refusal = { call: 'patch', ...issue('VALIDATION_ERROR'), times: Infinity };

  it.each([
    ['VALIDATION_ERROR', refusal, 'gateway_refused'],
    ['an issue that we do not know', issue('MOONPHASE'), 'gateway_refused'],
    ['a 422 with no body', { httpStatus: 422 }, 'gateway_refused'],
    ['a 400', issue('INVALID_PATCH_OPERATION', 400), 'gateway_refused'],
    ['a bad address', issue('POSTAL_CODE_REQUIRED'), 'invalid_address'],
    ['a vanished order', issue('INVALID_RESOURCE_ID', 404), 'expired'],
  ])('fails the checkout at once for %s', async (_, fault, code) => {
    const { now, calls } = await confirmedWith({ call: 'patch', ...fault });
    expect(await now()).toMatchObject({ error: { code }, attention: [] });
    expect([calls('patch').length, calls('do')]).toEqual([1, []]);
  });

  it.each([1, 3])('fails the checkout after %i that went unanswered', async (times) => {
    const { now, pass, calls } = await confirmedWith(
      { call: 'patch', drop: 'before', times },
      refusal,
    );
    await pass(MINUTE);
    expect([(await now()).status, calls('do')]).toEqual(['failed', []]);
  });

  it('does not fail a payment that an earlier attempt captured', async () => {
    const { now, pass, simulator, charges } = await confirmedWith(
      // The confirmation's own reading gets through.
      { call: 'get' },
      { call: 'get', httpStatus: 503, times: Infinity },
      { call: 'do', drop: 'after', times: 3 },
    );
    simulator.clearFaults();
    simulator.script({ call: 'get', httpStatus: 503, times: 2 });
    simulator.script(refusal);
    await pass(MINUTE);
    expect([(await now()).status, charges()]).toEqual(['paid', ['13.50']]);
  });

  it('leaves the outcome to a repeat of the capture, if an earlier one may still be running', async () => {
    const { now, pass, simulator, calls, charges } = await confirmedWith({
      call: 'do',
      drop: 'before',
      times: 3,
    });
    simulator.script(refusal);
    await pass(MINUTE);
    expect([(await now()).status, charges()]).toEqual(['paid', ['13.50']]);
    expect(new Set(calls('do').map(({ requestId }) => requestId)).size).toBe(1);
  });

  it('settles nothing if it says that the order is complete, and the order shows no payment', async () => {
    const { now, calls } = await confirmedWith({ ...refusal, ...issue('ORDER_ALREADY_COMPLETED') });
    expect([(await now()).status, calls('do')]).toEqual(['processing', []]);
  });
});

describe('a refused payment', () => {
  it.each([
    ['a wrong request', issue('ACTION_DOES_NOT_MATCH_INTENT')],
    ['a payment source that cannot be used', issue('INVALID_IBAN')],
    ['an error with a name alone', { httpStatus: 422, json: { name: 'VALIDATION_ERROR' } }],
    ['a wrong media type', { httpStatus: 415, json: { name: 'UNSUPPORTED_MEDIA_TYPE' } }],
  ])('fails at once for %s', async (_, fault) => {
    const { now, calls } = await returnedWith([{ call: 'do', ...fault }]);
    expect([(await now()).error.code, calls('do').length]).toEqual(['gateway_refused', 1]);
  });

  it.each(['MAX_AUTHORIZATION_COUNT_EXCEEDED', 'AUTO_CAPTURE_ENABLED'])(
    'is read from the order after %s, which says that it may have one',
    async (name) => {
      const { now } = await returnedWith([{ call: 'do', ...issue(name), run: true }]);
      expect((await now()).status).toBe('paid');
    },
  );
});

it.each([
  ['fails a capture that was sent once', [], 'failed'],
  ['may be the doing of a capture that was sent before', [{ drop: 'before' }], 'unknown'],
])('DUPLICATE_TRANSACTION %s', async (_, earlier, status) => {
  const { simulator, checkouts, id } = await afterRestCheckout({ intent: 'authorization' });
  for (const fault of [...earlier, issue('DUPLICATE_TRANSACTION')])
    simulator.script({ call: 'capture', ...fault });
  expect((await checkouts.capture(id, keyed())).operation.status).toBe(status);
});

describe("each issue in PayPal's description", () => {
  const answerWith = ({ status, issue: name }) => ({ status, body: issue(name).json });

  it.for([
    '/v2/checkout/orders/ID/capture',
    '/v2/checkout/orders/ID/authorize',
    '/v2/payments/authorizations/ID/capture',
    '/v2/payments/authorizations/ID/reauthorize',
    '/v2/payments/authorizations/ID/void',
    '/v2/payments/captures/ID/refund',
  ])('of POST %s is a refusal, or else unknown for a stated reason', (path, context) => {
    needOpenApi(context);
    const documented = documentedIssues('POST', path);
    expect(documented.map(({ status }) => status)).toContain(422);
    expect(documented.filter((each) => !refusalOf(answerWith(each)))).toEqual(
      documented.filter((each) => INCONCLUSIVE_ISSUES.has(each.issue)),
    );
  });

  it.for([
    ['POST', '/v2/checkout/orders'],
    ['GET', '/v2/checkout/orders/ID'],
  ])('of %s %s, which moves no money, is a refusal', ([method, path], context) => {
    needOpenApi(context);
    const outcomes = documentedIssues(method, path).map(
      (each) => failedReplyOf(answerWith(each)).outcome,
    );
    expect(new Set(outcomes)).toEqual(new Set(['refused']));
  });

  it('of the patch ends the checkout after one try, but for a completed order', async (context) => {
    needOpenApi(context);
    const { buyer, simulator } = await restStage({ skipGet: true });
    const refusals = documentedIssues('PATCH', '/v2/checkout/orders/ID').filter(
      (each) => each.issue !== 'ORDER_ALREADY_COMPLETED',
    );
    expect(refusals.map(({ status }) => status)).toContain(422);
    for (const { status, issue: name } of refusals) {
      // A 401 is sent once more, with a new token.
      simulator.script({ call: 'patch', ...issue(name, status), times: status === 401 ? 2 : 1 });
      expect((await buyer.buy()).status, name).toBe(status === 404 ? 'expired' : 'failed');
    }
    expect(simulator.ledger()).toEqual([]);
  });
});
