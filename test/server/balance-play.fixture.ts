import { expect } from 'vitest';
import { PayflowCheckoutError } from '../../packages/server/src/core/errors.js';
import { DAY, HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { FAULTS } from './balance-steps.fixture.js';

/** A pending capture counts, because it can clear or bounce before we hear of it. */
export const isInDoubt = ({ status }) => status !== 'succeeded' && status !== 'failed';

/** Buys, and gives the steps of a history as functions on that checkout. */
export async function beginHistory(scene, { intent, inquiriesWork, inquiryDetails }) {
  const { simulator, payflow, buyer, pass } = scene;
  simulator.configure({ inquiryDetails });
  const { id } = await buyer.buy({ amount: '10.00', currency: 'USD', intent });
  const record = () => scene.record(id);
  const entries = () => simulator.ledger().filter(({ custom }) => custom === id);
  const ipns = () => simulator.ipns().filter(({ fields }) => fields.custom === id);
  const echecks = () => entries().filter(({ status }) => status === 'pending');
  const boughtAt = simulator.now();
  const requests = [];
  /** By CUSTREF, so that a fault follows its call through the resends. */
  const faults = new Map();
  let nextFault;
  let calls = 0;

  simulator.script((call, { CUSTREF }) => {
    if (call === 'verify') return undefined;
    if (call === 'inquiry') return inquiriesWork ? undefined : { httpStatus: 503 };
    calls += 1;
    if (!faults.has(CUSTREF)) faults.set(CUSTREF, { ...nextFault });
    const fault = faults.get(CUSTREF);
    return fault.times-- > 0 ? fault : undefined;
  });

  async function send(request) {
    const callsBefore = calls;
    try {
      const { operation } = await payflow.checkouts[request.type](id, request.input);
      request.operationId ??= operation.id;
      expect(operation.id).toBe(request.operationId);
    } catch (error) {
      if (!(error instanceof PayflowCheckoutError)) throw error;
      expect(request.operationId, 'the repeat of a stored request was refused').toBeUndefined();
      expect(calls, 'a refused request reached the gateway').toBe(callsBefore);
    }
  }

  async function act({ type, fault, which, ...fields }) {
    const request = { type, input: { ...fields, idempotencyKey: `${id}-${requests.length}` } };
    requests.push(request);
    nextFault = FAULTS[fault];
    await send(request);
    nextFault = undefined;
  }

  async function wait(ms) {
    await pass(ms);
    const [{ status, ppref }] = entries();
    if (status === 'open' && simulator.now() - boughtAt > 29 * DAY) simulator.expire(ppref);
  }

  const pick = (list, which) => list[which % list.length];
  const deliver = async (ipn) => expect(await simulator.sendIpn(ipn)).toBe(200);

  return {
    id,
    record,
    entries,
    steps: {
      authorize: act,
      reauthorize: ({ afterMs, ...step }) => wait(afterMs).then(() => act(step)),
      capture: act,
      void: act,
      async refund(step) {
        const captures = (await record()).operations.filter(({ type }) => type === 'capture');
        await act({ ...step, captureId: pick(captures, step.which)?.id });
      },
      repeat: ({ which }) => requests.length > 0 && send(pick(requests, which)),
      inquire: () => payflow.checkouts.inquire(id),
      pass: ({ ms }) => wait(ms),
      settleEcheck: ({ how }) => echecks().length > 0 && simulator[how](echecks()[0].ppref),
      // Newest first. Any may come late, twice or out of order.
      notify: ({ which }) => deliver(pick(ipns().toReversed(), which)),
      toggleInquiries: () => (inquiriesWork = !inquiriesWork),
    },

    /** The faults end, and every resend, inquiry and notification gets through. */
    async recover() {
      simulator.clearFaults();
      await pass(HOUR);
      for (const { ppref } of echecks()) simulator.clear(ppref);
      await payflow.checkouts.inquire(id);
      for (const ipn of ipns().filter(({ delivered }) => !delivered)) await deliver(ipn);
      await pass(11 * MINUTE);
    },

    /** A person looks up each call that is still in doubt at PayPal. */
    async resolveTheRest() {
      for (const { id: operationId, requestId } of (await record()).operations.filter(isInDoubt)) {
        const entry = entries().find((each) => each.requestId === requestId);
        const found =
          entry && entry.status !== 'failed'
            ? { outcome: 'succeeded', pnref: entry.pnref, ppref: entry.ppref }
            : { outcome: 'failed' };
        await payflow.checkouts.resolve(id, { operationId, ...found });
      }
      await pass();
    },
  };
}
