const HOUR = 60 * 60 * 1000;

const BUYERS = {
  payflow: {
    firstName: 'Zoë',
    lastName: 'Müller-Ångström',
    email: 'Zoe@example.com',
    country: 'DE',
    address: { street: 'Königstraße 7', city: 'Köln', zip: '50667', country: 'DE' },
  },
  rest: { firstName: 'Éloïse', lastName: 'Dvořák', email: 'Eloise@example.com' },
};

/** Sends what PayPal has to tell since the last time, or only the messages that are `wanted`. */
export function messenger({ simulator, url, pass }) {
  let sent = 0;
  return async (wanted = () => true) => {
    const messages = simulator.ipns().slice(sent);
    sent += messages.length;
    for (const { fields } of messages.filter(wanted)) {
      const path = fields.event_id ? 'paypal-events' : 'ipn';
      await simulator.sendIpn({ url: `${url}/${path}`, fields });
    }
    // A message that waits for another gives up within the hour.
    await pass(HOUR);
  };
}

/** Each way that a dispute can go, as the steps that PayPal takes. */
const CASES = {
  open: [['openDispute', { hold: false }]],
  held: [['openDispute']],
  won: [['openDispute'], ['winDispute']],
  lost: [['openDispute'], ['loseDispute']],
  refunded: [['openDispute'], ['loseDispute', { by: 'refund' }]],
  reversedThenWon: [['openDispute', { hold: false }], ['reverse'], ['winDispute']],
};

/**
 * Sells from the catalogue over one gateway: counted stock, downloads, rates, shipments, holds, a
 * pay link and disputes. Returns the ids of the checkouts, by what became of each.
 */
export async function sellFromCatalog(shop, gateway, tell) {
  const { payflow, simulator, signOrder } = shop;
  const { checkouts } = payflow;
  const buyer = gateway === 'rest' ? shop.restBuyer : shop.buyer;
  const keyed = (key, fields) => ({ idempotencyKey: `${gateway}-${key}`, ...fields });
  const pprefOf = (id) => simulator.ledger().find(({ custom }) => custom === id).ppref;

  async function buy(fields, outcome) {
    const approval = { buyer: BUYERS[gateway], outcome };
    const { id, status } = await buyer.buy(fields, approval);
    // A rate that depends on the address is shown to the buyer first.
    if (status !== 'review') return id;
    const confirm = async () => (await buyer.post(`/checkouts/${id}/confirm`, {})).body;
    const confirmed = await confirm();
    // REST wants a total that has risen far approved at PayPal again.
    if (confirmed.status === 'open') {
      await buyer.visit(buyer.approveAgain(confirmed.redirectUrl, approval));
      await confirm();
    }
    return id;
  }
  const sell = (sku, quantity, outcome) => buy({ items: [{ sku, quantity }] }, outcome);

  const ids = {
    toShip: await sell('vase'),
    shipped: await sell('mug', 2),
    returned: await sell('mug', 3),
    declined: await sell('mug', 1, 'decline'),
    pending: await sell('mug', 1, 'echeck'),
    download: await sell('guide'),
    partCaptured: await sell('authorization'),
    voided: await sell('authorization'),
  };
  await checkouts.ship(ids.shipped, { tracking: '1Z 999 AA1' });
  await checkouts.refund(ids.returned, keyed('return'));
  await checkouts.refund(ids.download, keyed('goodwill', { amount: '9.00' }));
  await checkouts.capture(ids.partCaptured, keyed('part', { amount: '30.00' }));
  await checkouts.void(ids.voided);

  const items = [{ name: 'Repair', unitPrice: '40.00' }];
  const order = await signOrder({ reference: `Invoice ${gateway}`, currency: 'USD', items });
  ids.payLink = await buy({ order, pageUrl: `${shop.settings.publicUrl}/pay?order=${order}` });

  for (const name of Object.keys(CASES)) ids[name] = await sell('guide');
  await tell();
  for (const turn of [0, 1, 2]) {
    for (const [name, steps] of Object.entries(CASES)) {
      const [control, options] = steps[turn] ?? [];
      if (control) simulator[control](pprefOf(ids[name]), options);
    }
    await tell();
  }
  if (gateway !== 'rest') return { ids, order };

  ids.lostWithOnlyDisputeEvents = await sell('guide');
  ids.paidOut = await sell('guide');
  for (const id of [ids.lostWithOnlyDisputeEvents, ids.paidOut])
    simulator.openDispute(pprefOf(id), { hold: false });
  await tell();
  simulator.loseDispute(pprefOf(ids.lostWithOnlyDisputeEvents));
  await tell(({ fields }) => fields.event_type.startsWith('CUSTOMER.DISPUTE.'));
  simulator.winDispute(pprefOf(ids.paidOut));
  simulator.script(() => ({
    edit(answer) {
      if (answer.dispute_outcome) answer.dispute_outcome.outcome_code = 'RESOLVED_WITH_PAYOUT';
    },
  }));
  await tell();
  simulator.clearFaults();
  return { ids, order };
}

/** A message that fits nothing on its payment, and a chargeback that names a hold not yet heard of. */
export async function sendOddMessages({ payflow, simulator, buyer }) {
  const buy = async () => {
    const { id } = await buyer.buy({ items: [{ sku: 'teapot' }] });
    return payflow.checkouts.get(id);
  };
  const send = (fields) =>
    simulator.sendIpn({ url: buyer.ipnUrl, fields: { mc_currency: 'USD', ...fields } });
  const [unmatched, overtaken] = [await buy(), await buy()];
  await send({
    txn_id: '7AA00000AA0000000',
    parent_txn_id: unmatched.operations[0].ppref,
    payment_status: 'Processed',
    mc_gross: '90.00',
  });
  const hold = { txn_id: '7BB00000BB0000000', parent_txn_id: overtaken.operations[0].ppref };
  await send({
    txn_id: '7CC00000CC0000000',
    parent_txn_id: hold.txn_id,
    txn_type: 'adjustment',
    payment_status: 'Completed',
    mc_gross: '-90.00',
  });
  return { unmatched: unmatched.id, overtaken: { id: overtaken.id, hold } };
}
