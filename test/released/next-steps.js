/**
 * What a shop does with its old records. The release takes each step after its database is dumped,
 * and the tests compare today's calls and results with the ones that it made.
 */
export const NEXT_STEPS = {
  'refunds an old payment': ({ payflow }, { paid }) =>
    payflow.checkouts.refund(paid, { amount: '80.00', idempotencyKey: 'next-refund' }),

  'captures the rest of an old authorization': ({ payflow }, { authorized }) =>
    payflow.checkouts.capture(authorized, { idempotencyKey: 'next-capture' }),

  'charges an old agreement': ({ payflow }, { agreement }) =>
    payflow.agreements.charge(agreement, {
      amount: '6.00',
      currency: 'USD',
      idempotencyKey: 'next-charge',
    }),

  async 'takes the payment of a buyer who was at PayPal'({ payflow, url }, { open }) {
    await fetch(`${url}/checkouts/${open.id}/return${open.query}`, { redirect: 'manual' });
    return payflow.checkouts.get(open.id);
  },

  async 'takes the payment of a buyer who was at the review'({ payflow, buyer }, { review }) {
    await buyer.post(`/checkouts/${review}/confirm`, { shippingOption: 'express' });
    return payflow.checkouts.get(review);
  },

  async 'hears that an old eCheck has cleared'({ payflow, simulator, url }, { echeck }) {
    const { pending_reason, ...fields } = { ...echeck, payment_status: 'Completed' };
    await simulator.sendIpn({ url: `${url}/ipn`, fields });
    return payflow.checkouts.get(echeck.custom);
  },

  'lets a person settle an old unknown outcome': ({ payflow }, { unknown }) =>
    payflow.checkouts.resolve(unknown, { outcome: 'failed', note: 'Not in PayPal Manager' }),
};

/** The same, for the kinds of record that came with format 2. */
export const FORMAT_2_STEPS = {
  ...NEXT_STEPS,

  'refunds an old REST payment': ({ payflow }, { sold }) =>
    payflow.checkouts.refund(sold.rest.ids.toShip, { idempotencyKey: 'next-rest-refund' }),

  'captures the rest of an old REST authorization': ({ payflow }, { sold }) =>
    payflow.checkouts.capture(sold.rest.ids.partCaptured, { idempotencyKey: 'next-rest-capture' }),

  'ships an old order': ({ payflow }, { sold }) =>
    payflow.checkouts.ship(sold.payflow.ids.toShip, { tracking: 'RR 123' }),

  async 'hears of the hold that a kept chargeback names'({ payflow, simulator, url }, kept) {
    const { id, hold } = kept.overtaken;
    const fields = { ...hold, payment_status: 'Reversed', mc_gross: '-90.00', mc_currency: 'USD' };
    await simulator.sendIpn({ url: `${url}/ipn`, fields });
    return payflow.checkouts.get(id);
  },
};
