import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { holdCall, stage } from '../support/stage.js';

const reasonsOf = ({ attention }) => attention.map(({ reason }) => reason);

describe("a stranger's payment that copies a checkout's id and amount", () => {
  async function withStranger() {
    const scene = await stage({ sweeping: false });
    const { simulator, buyer, record } = scene;
    await buyer.buy();
    const [{ url, fields }] = simulator.ipns();
    const { id, returnUrl } = await buyer.approve();
    const { invoiceNumber } = await record(id);
    const notify = (invoice) =>
      simulator.sendIpn({
        url,
        fields: { ...fields, txn_id: '9XX00000XX0000000', custom: id, invoice },
      });
    return { ...scene, id, returnUrl, invoiceNumber, notify };
  }

  const declined = { answer: { RESULT: '12', RESPMSG: 'Declined' } };

  it.each([
    ['another invoice', () => 'THEIRS-1'],
    ['no invoice', () => ''],
    ['even our invoice', (ours) => ours],
  ])('with %s, reported before Do, does not pay for a declined Do', async (_, invoice) => {
    const scene = await withStranger();
    const { simulator, buyer, id, record, pass, eventTypes } = scene;
    await scene.notify(invoice(scene.invoiceNumber));
    simulator.script({ call: 'do', ...declined });
    await buyer.visit(scene.returnUrl);
    await pass(11 * MINUTE);
    expect(eventTypes(id)).toEqual(['checkout.failed', 'checkout.needs_attention']);
    expect(reasonsOf(await record(id))).toEqual(['unmatched_notification']);
  });

  it.each(['THEIRS-1', ''])(
    'with the invoice %j, reported while Do runs, does not either',
    async (invoice) => {
      const { simulator, buyer, id, returnUrl, notify, pass, eventTypes } = await withStranger();
      const held = holdCall(simulator, 'do', 'before', declined);
      const returning = buyer.visit(returnUrl);
      await held.reached;
      await notify(invoice);
      held.release();
      await returning;
      await pass();
      expect(eventTypes(id)).toEqual(['checkout.failed']);
    },
  );
});

it("a stranger's payment is not taken for a capture whose outcome is unknown", async () => {
  const { simulator, checkouts, id, pass, record } = await afterCheckout({
    intent: 'authorization',
  });
  simulator.script({ call: 'capture', answer: { RESULT: '104' } });
  await checkouts.capture(id, keyed());
  const [{ url, fields }] = simulator.ipns();
  const theirs = {
    txn_id: '9XX00000XX0000000',
    invoice: 'THEIRS-1',
    auth_id: '',
    pending_reason: '',
  };
  await simulator.sendIpn({ url, fields: { ...fields, ...theirs, payment_status: 'Completed' } });
  await pass();
  expect(await record(id)).toMatchObject({ status: 'authorized', capturedAmount: '0.00' });
});

it('our own notification with no invoice settles a payment whose answers are lost', async () => {
  const { simulator, buyer, returnAndLeave, record } = await stage({ sweeping: false });
  simulator.script({ call: 'do', drop: 'after', times: 3 });
  const { id, returnUrl } = await buyer.approve();
  await returnAndLeave(returnUrl);
  const [{ url, fields }] = simulator.ipns();
  await simulator.sendIpn({ url, fields: { ...fields, invoice: '' } });
  expect((await record(id)).status).toBe('paid');
});

it('an authorization that the fraud review rejects calls nobody', async () => {
  const { simulator, buyer, pass, record } = await stage({
    sweeping: false,
    intents: ['authorization'],
  });
  simulator.script({ call: 'do', fields: { RESULT: '126' } });
  simulator.script({ call: 'inquiry', fields: { ORIGRESULT: '128' } });
  const { id } = await buyer.buy({ intent: 'authorization' });
  await simulator.flushIpns();
  await pass(HOUR);
  await pass(HOUR);
  expect(await record(id)).toMatchObject({ status: 'failed', attention: [] });
});

it('a slow first sending counts as a repeat once another server has sent it too', async () => {
  const one = await afterCheckout();
  const { simulator, databaseUrl, id } = one;
  const two = await stage({ simulator, databaseUrl, sweeping: false });
  const slow = holdCall(simulator, 'refund', 'before', { skipDuplicateCheck: true });
  const refunding = one.checkouts.refund(id, keyed({ amount: '2.00' }));
  await slow.reached;
  const resend = holdCall(simulator, 'refund', 'after');
  const recovering = two.pass(MINUTE);
  await resend.reached;
  slow.release();
  expect(reasonsOf(await refunding)).toEqual(['possible_duplicate']);
  resend.release();
  await recovering;
});

describe('evidence against a settled outcome', () => {
  /** A payment whose answer was 104, which a person then resolves. */
  async function resolvedAs(outcome, { run, approval }) {
    const scene = await stage({ sweeping: false });
    const { simulator, buyer, payflow, returnAndLeave } = scene;
    simulator.script({ call: 'do', run, answer: { RESULT: '104' } });
    simulator.script({ call: 'inquiry', httpStatus: 500, times: 3 });
    const { id, returnUrl } = await buyer.approve({}, approval);
    await returnAndLeave(returnUrl);
    await payflow.checkouts.resolve(id, { outcome });
    return { ...scene, id };
  }

  const sources = {
    'an inquiry': ({ payflow, id }) => payflow.checkouts.inquire(id),
    'a notification': ({ simulator }) => simulator.flushIpns(),
  };

  describe.each(Object.keys(sources))('from %s', (source) => {
    it.each([
      ['paid', undefined],
      ['pending', { outcome: 'echeck' }],
    ])('calls a person when a payment resolved as failed is %s', async (_, approval) => {
      const scene = await resolvedAs('failed', { run: true, approval });
      await sources[source](scene);
      await scene.pass(HOUR);
      const record = await scene.record(scene.id);
      expect([record.status, reasonsOf(record)]).toEqual(['failed', ['conflicting_answer']]);
      expect(scene.eventTypes()).toEqual(['checkout.failed', 'checkout.needs_attention']);
    });

    it('calls a person when a payment resolved as paid has bounced', async () => {
      const scene = await stage({ sweeping: false });
      const { id } = await scene.buyer.buy({}, { outcome: 'echeck' });
      await scene.payflow.checkouts.resolve(id, { outcome: 'succeeded' });
      scene.simulator.bounce(scene.simulator.ledger()[0].ppref);
      await sources[source]({ ...scene, id });
      const record = await scene.record(id);
      expect([record.status, reasonsOf(record)]).toEqual(['paid', ['conflicting_answer']]);
    });

    it('calls nobody when it agrees', async () => {
      const scene = await resolvedAs('succeeded', { run: true });
      await sources[source](scene);
      await scene.pass(HOUR);
      expect(await scene.record(scene.id)).toMatchObject({ status: 'paid', attention: [] });
    });
  });

  it('is sought for a refund that a person settled, too', async () => {
    const { simulator, buyer, payflow } = await stage({ sweeping: false });
    const { id } = await buyer.buy();
    simulator.script({ call: 'refund', run: true, answer: { RESULT: '104' } });
    simulator.script({ call: 'inquiry', httpStatus: 500, times: 3 });
    const { operation } = await payflow.checkouts.refund(id, { idempotencyKey: 'once' });
    await payflow.checkouts.resolve(id, { outcome: 'failed' });
    expect((await payflow.checkouts.inquire(id)).attention).toMatchObject([
      { reason: 'conflicting_answer', operationId: operation.id },
    ]);
  });
});
