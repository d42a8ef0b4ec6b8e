import { describe, expect, it } from 'vitest';
import { HOUR } from '../../../packages/server/src/core/time.js';
import { afterRestCheckout } from './rest.fixture.js';

async function afterSale() {
  const scene = await afterRestCheckout({});
  await scene.simulator.flushIpns();
  return { ...scene, ppref: scene.simulator.ledger()[0].ppref, now: () => scene.record(scene.id) };
}

const win = (simulator, ppref) => simulator.winDispute(ppref);
const lose = (by) => (simulator, ppref) => simulator.loseDispute(ppref, { by });

describe.each([
  ['won', win, 'paid'],
  ['lost by chargeback', lose('chargeback'), 'reversed'],
  ['lost by refund', lose('refund'), 'refunded'],
])('the hold of a dispute that is %s', (_, close, status) => {
  it.each(['as they happen', 'late', 'late and backwards'])(
    'is released, and only the hold, when the webhooks come %s',
    async (when) => {
      const { simulator, ppref, now, pass } = await afterSale();
      const hold = simulator.openDispute(ppref);
      if (when === 'as they happen') await simulator.flushIpns();
      close(simulator, ppref);
      const waiting = simulator.ipns().filter(({ delivered }) => !delivered);
      for (const event of when.endsWith('backwards') ? waiting.toReversed() : waiting)
        expect(await simulator.sendIpn(event)).toBe(200);
      await pass(HOUR);
      const checkout = await now();
      expect(checkout).toMatchObject({ status, attention: [], disputes: [{ status: 'closed' }] });
      const undone = checkout.operations.filter((operation) => operation.status === 'failed');
      expect(undone).toMatchObject([{ type: 'reversal', ppref: hold.ppref }]);
    },
  );
});

describe('a reversal that is undone with no case', () => {
  it('is released by the next webhook, which is asked for again until the reversal is read', async () => {
    const { simulator, ppref, now } = await afterSale();
    simulator.reverse(ppref);
    await simulator.flushIpns();
    const reversal = simulator.cancelReversal(ppref);
    simulator.script((_, { id }) => (id === reversal.ppref ? { httpStatus: 500 } : undefined));
    expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(503);
    simulator.clearFaults();
    await simulator.flushIpns();
    expect(await now()).toMatchObject({ status: 'paid', refundableAmount: '90.00' });
  });
});
