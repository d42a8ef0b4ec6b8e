import { describe, it } from 'vitest';
import { LEASE, SECOND } from '../../packages/server/src/core/time.js';
import { createRig } from './rig.js';

/** Longer than the lease of a dead process, with room for a busy machine. */
const RECOVERY = { timeout: 45_000, interval: 100 };

const never = new Promise(() => undefined);

/** A server with one approved checkout, whose buyer has yet to come back. */
async function approvedCheckout({ expect, onTestFinished }) {
  const rig = await createRig();
  onTestFinished(() => rig.close());
  const { simulator } = rig;
  // The journal must recover by itself.
  rig.losesIpn = () => true;
  simulator.script((call) => (call === 'inquiry' ? { httpStatus: 503 } : undefined));
  await rig.start();
  const { id, redirectUrl } = await rig.startCheckout({ amount: '12.50', currency: 'USD' });
  const returnUrl = simulator.approve(redirectUrl);
  const record = async () => (await rig.checkouts())[0];

  return {
    rig,
    id,
    record,
    comeBack: () => rig.send(returnUrl).catch((error) => error),
    hold: (call, at, until = never) =>
      new Promise((reached) => simulator.script({ call, hold: { at, until, reached } })),
    async crash() {
      await rig.stop('SIGKILL');
      const left = { status: (await record()).status, charges: simulator.ledger().length };
      // Most of the dead process's lease is skipped. The rest must run out under the new one.
      await rig.start({ clockAheadMs: LEASE - 3 * SECOND });
      return left;
    },
    async expectPaidOnce({ sendings }) {
      await expect.poll(() => rig.delivered, RECOVERY).not.toEqual([]);
      const { status, operations } = await record();
      expect(simulator.ledger()).toMatchObject([{ amount: '12.50', custom: id }]);
      const [{ pnref, ppref, requestId }] = simulator.ledger();
      expect({ status, operations }).toMatchObject({
        status: 'paid',
        operations: [{ status: 'succeeded', amount: 1250, pnref, ppref, requestId }],
      });
      const sent = simulator.exchanges().filter(({ call }) => call === 'do');
      expect(sent.map((exchange) => exchange.requestId)).toEqual(Array(sendings).fill(requestId));
      expect(await rig.select('payflow_events')).toHaveLength(1);
      expect(rig.delivered[0]).toMatchObject({
        type: 'checkout.paid',
        data: { id, status: 'paid', capturedAmount: '12.50' },
      });
    },
  };
}

describe.concurrent('a server that is stopped', { timeout: 120_000 }, () => {
  it('takes the payment after SIGKILL between Set and the return', async (test) => {
    const checkout = await approvedCheckout(test);
    test.expect(await checkout.crash()).toEqual({ status: 'open', charges: 0 });
    await checkout.comeBack();
    await checkout.expectPaidOnce({ sendings: 1 });
  });

  it('takes the payment when the buyer reloads after SIGKILL during Get', async (test) => {
    const checkout = await approvedCheckout(test);
    const reached = checkout.hold('get', 'after');
    checkout.comeBack();
    await reached;
    test.expect(await checkout.crash()).toEqual({ status: 'open', charges: 0 });
    await checkout.comeBack();
    await checkout.expectPaidOnce({ sendings: 1 });
  });

  it.for([
    { step: 'stored but not run', at: 'before', charges: 0 },
    { step: 'run but not answered', at: 'after', charges: 1 },
  ])('pays once, with no buyer, after SIGKILL with Do $step', async ({ at, charges }, test) => {
    const checkout = await approvedCheckout(test);
    const reached = checkout.hold('do', at);
    checkout.comeBack();
    await reached;
    test.expect(await checkout.crash()).toEqual({ status: 'processing', charges });
    await checkout.expectPaidOnce({ sendings: 2 });
  });

  it('sends the same event again after SIGKILL before it was acknowledged', async (test) => {
    const checkout = await approvedCheckout(test);
    const { rig } = checkout;
    const unacknowledged = await new Promise((resolve) => {
      rig.answerWebhook = (event) => {
        rig.answerWebhook = () => 200;
        resolve(event);
        return never;
      };
      checkout.comeBack();
    });
    test.expect(await checkout.crash()).toEqual({ status: 'paid', charges: 1 });
    await checkout.expectPaidOnce({ sendings: 1 });
    test.expect(rig.delivered[0]).toEqual(unacknowledged);
  });

  it('releases a waiting request and records a Do under way at SIGTERM', async (test) => {
    const checkout = await approvedCheckout(test);
    const { rig, id } = checkout;
    let answerDo;
    const reached = checkout.hold('do', 'after', new Promise((resolve) => (answerDo = resolve)));
    checkout.comeBack();
    await reached;
    const waiting = rig.send(`/checkouts/${id}?seen=processing`);
    // Once later requests have been answered, the server has read the one that waits.
    await rig.send('/health');
    await rig.send('/health');

    const exited = rig.stop('SIGTERM');
    test.expect(JSON.parse((await waiting).text)).toMatchObject({ status: 'processing' });
    answerDo();
    test.expect(await exited).toEqual([0]);
    test.expect(await checkout.record()).toMatchObject({ status: 'paid' });
    await rig.start();
    await checkout.expectPaidOnce({ sendings: 1 });
  });
});
