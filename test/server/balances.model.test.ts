import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stage } from '../support/stage.js';
import { beginHistory, isInDoubt } from './balance-play.fixture.js';
import { histories } from './balance-steps.fixture.js';

const seed = Number(process.env.MODEL_SEED ?? 1);
const numRuns = Number(process.env.MODEL_RUNS ?? 30);

const cents = (amount) => Math.round(Number(amount) * 100);

/** Compares the record with the simulator's books, and tells whether anything is in doubt. */
async function compare({ simulator, logs }, { id, record, entries }) {
  const ours = await record();
  const theirs = simulator.balance(id);
  const hasEnded = simulator.now() >= Date.parse(ours.authorizationEndsAt);
  const balances = {
    captured: [cents(ours.capturedAmount), cents(theirs.captured)],
    refunded: [cents(ours.refundedAmount), cents(theirs.refunded)],
    capturable: [hasEnded ? 0 : cents(ours.capturableAmount), cents(theirs.capturable)],
    refundable: [cents(ours.refundableAmount), cents(theirs.captured) - cents(theirs.refunded)],
  };
  const inDoubt = ours.operations.some(isInDoubt);
  for (const [name, [shown, real]] of Object.entries(balances)) {
    if (inDoubt) expect(shown, `${name}, in doubt`).toBeLessThanOrEqual(real);
    else expect(shown, name).toBe(real);
  }
  for (const operation of ours.operations.filter((each) => each.requestId && !isInDoubt(each))) {
    const made = entries().filter(
      ({ requestId, status }) => requestId === operation.requestId && status !== 'failed',
    );
    const { type, amount, status, settledBy } = operation;
    // A void that never ran has done its job once the hold has expired.
    if (type === 'void' && settledBy === 'ipn' && entries()[0].status === 'expired') continue;
    expect(made, `a ${type} that ${status} by ${settledBy}`).toMatchObject(
      status === 'failed' ? [] : [{ type, amount }],
    );
  }
  expect(logs.splice(0).filter(({ level }) => level === 'error')).toEqual([]);
  return inDoubt;
}

it(
  "keeps a checkout's balances equal to the simulator's, and never above them while in doubt",
  { timeout: 60_000 + numRuns * 1000 },
  async () => {
    const scene = await stage({ sweeping: false, intents: 'sale,authorization,order' });
    const seen = new Set();

    const property = fc.asyncProperty(histories, async (history) => {
      scene.simulator.clearFaults();
      const checkout = await beginHistory(scene, history);
      for (const step of history.steps) {
        await checkout.steps[step.type](step);
        if (await compare(scene, checkout)) seen.add('doubt');
      }
      await checkout.recover();
      await compare(scene, checkout);
      await checkout.resolveTheRest();
      expect(await compare(scene, checkout)).toBe(false);

      const { operations, attention } = await checkout.record();
      expect(attention).toEqual([]);
      const events = scene.eventTypes(checkout.id);
      const count = (...types) => events.filter((type) => types.includes(type)).length;
      const made = (type) =>
        checkout.entries().filter((entry) => entry.type === type && entry.status === 'completed')
          .length;
      expect(count('checkout.captured')).toBe(made('capture'));
      expect(count('checkout.paid')).toBeLessThanOrEqual(1);
      for (const { type, status, settledBy } of operations)
        seen.add(`${type} ${status}`).add(settledBy);
    });
    await fc.assert(property, { seed, numRuns, includeErrorInReport: true });

    // Histories in which every request was refused would prove nothing.
    const types = ['authorization', 'reauthorization', 'capture', 'void', 'refund'];
    const reached = types.map((type) => `${type} succeeded`);
    expect([...seen]).toEqual(
      expect.arrayContaining([...reached, 'doubt', 'answer', 'inquiry', 'ipn', 'person']),
    );
  },
);
