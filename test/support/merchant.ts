import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { loseAnswers, wireOf } from './gateway.js';
import { stage } from './stage.js';

export const keyed = (fields = {}) => ({ idempotencyKey: randomUUID(), ...fields });

/** A stage on which a buyer has been through a checkout for `order`: by default, 90.00 USD. */
export async function afterCheckout(order = {}, { approval, ...options } = {}) {
  const priceOrder = () => ({
    currency: 'USD',
    items: [{ name: 'Teapot', unitPrice: '90.00' }],
    ...order,
  });
  const scene = await stage({ sweeping: false, priceOrder, ...options });
  const { simulator, payflow, calls } = scene;
  const { id } = await scene.buyer.buy({}, approval);
  return {
    ...scene,
    ...payflow,
    id,
    checkout: await scene.record(id),
    sent: (call) => wireOf(calls(call).at(-1)),
    books: () =>
      simulator.ledger().map(({ type, amount, status }) => `${type} ${amount} ${status}`),
    /** The error of an action that must not get as far as the gateway. */
    async refusal(action) {
      const before = calls().length;
      const error = await action().then(
        () => expect.unreachable('The action was accepted'),
        (thrown) => thrown,
      );
      expect(calls()).toHaveLength(before);
      return { code: error.code, message: error.message, remaining: error.remaining };
    },
    /** Runs the action, whose call runs but gets no answer through the client's three attempts. */
    async unanswered(call, action) {
      loseAnswers(simulator, call);
      const outcome = await action();
      expect(outcome.operation.status).toBe('processing');
      return outcome;
    },
    /** How many of these calls the gateway ran, as opposed to replayed. */
    runs: (call) => calls(call).filter(({ duplicate }) => !duplicate).length,
  };
}
