import { setTimeout as delay } from 'node:timers/promises';
import { messenger, sellFromCatalog, sendOddMessages } from './catalog-history.js';

const DAY = 24 * 60 * 60 * 1000;
const teapot = { name: "Théière d'Anaïs 🍵", unitPrice: '90.00' };
const weekly = { amount: '15.00', period: 'weekly' };
const club = (type, schedule) => ({ agreement: { description: 'Tea club', type, schedule } });

/** What the shop's `priceOrder` adds to a teapot, by SKU. */
export const ORDERS = {
  teapot: {},
  authorization: { intent: 'authorization' },
  order: { intent: 'order' },
  refills: { agreement: { description: 'Tea & refills', custom: 'customer=7' } },
  account: { agreement: 'Usage billed monthly', items: [] },
  billing: club('RecurringBilling'),
  club: club('RecurringBilling', weekly),
  payments: club('RecurringPayments', weekly),
  trial: { ...club('RecurringPayments', weekly), items: [] },
  shipped: {
    tax: '1.00',
    shippingOptions: [
      { id: 'standard', label: 'Standard', amount: '4.00' },
      { id: 'express', label: 'Express', amount: '11.00', tax: '2.10' },
    ],
  },
};

/** Any other SKU is left to the catalogue. */
export const priceOrder = ({ items: [{ sku } = {}] = [] }) =>
  ORDERS[sku] && { currency: 'USD', items: [teapot], ...ORDERS[sku] };

/**
 * Takes a shop through a month that leaves every kind of record, and ends in an outage of the
 * gateways, the webhook and the mail. Returns the ids and requests that the tests come back to.
 */
export async function liveThrough(shop) {
  const { payflow, simulator, buyer, restBuyer, hook, mailbox, pass, signOrder } = shop;
  const tell = messenger(shop);
  const { checkouts, agreements, profiles } = payflow;
  let keys = 0;
  const keyed = (fields) => ({ idempotencyKey: `key-${(keys += 1)}`, ...fields });
  const cart = (sku, fields) => ({ items: [{ sku }], ...fields });
  const buy = async (sku, approval, fields) =>
    checkouts.get((await buyer.buy(cart(sku, fields), approval)).id);
  const pprefOf = ({ id }) => simulator.ledger().find(({ custom }) => custom === id).ppref;

  /** The buyer comes back, and leaves once the call has had its first round. */
  async function buyAndLeave(sku, who = buyer) {
    const { id, returnUrl } = await who.approve(cart(sku));
    const tab = new AbortController();
    const visit = fetch(returnUrl, { redirect: 'manual', signal: tab.signal }).catch(() => {});
    while ((await checkouts.get(id)).status === 'open') await delay(10);
    tab.abort();
    await visit;
    await shop.idle();
    return id;
  }

  simulator.configure({ notifyUrl: buyer.ipnUrl });

  const subscriber = { buyer: { firstName: 'René', lastName: 'Peña' } };
  const renewing = [await buy('club', subscriber), await buy('payments', subscriber)];
  await pass();
  for (let week = 0; week < 3; week += 1) {
    await pass(7 * DAY);
    await tell();
  }

  // What needs eight more days to pass.
  await buyer.start(cart('teapot'));
  simulator.script((call) => (call === 'do' ? { drop: 'before' } : undefined));
  const unknown = await buyAndLeave('teapot');
  await pass(DAY / 2);
  simulator.clearFaults();
  const lapsed = await buy('authorization');
  const [billed, paying] = [await buy('club'), await buy('payments')];
  await pass();
  const gatewayIdOf = async ({ profileId }) => (await profiles.get(profileId)).gatewayId;
  simulator.failNextPayment(await gatewayIdOf(billed));
  await pass(8 * DAY);

  const paid = await buy('teapot', {}, { reference: 'A-1000' });
  const refund = { id: paid.id, request: keyed({ amount: '10.00', note: 'Chipped "lid"' }) };
  refund.answer = await checkouts.refund(refund.id, refund.request);

  const signedOrder = await signOrder({ reference: 'A-1001', currency: 'USD', items: [teapot] });
  const refunded = await buyer.buy({ order: signedOrder });
  simulator.refund(pprefOf(refunded), '5.00');

  const captured = await buy('authorization');
  await checkouts.capture(captured.id, keyed({ amount: '30.00' }));
  await checkouts.capture(captured.id, keyed({ amount: '20.00' }));
  const voided = await buy('order');
  await checkouts.authorize(voided.id, keyed());
  await checkouts.void(voided.id);
  await checkouts.refund((await buy('teapot')).id, keyed());
  simulator.reverse(pprefOf(await buy('teapot')));
  const pending = await buy('teapot', { outcome: 'echeck' });
  await buy('teapot', { outcome: 'decline' });
  await buyer.post(`/checkouts/${(await buyer.start(cart('teapot'))).id}/cancel`, {});

  const refills = await buy('refills');
  await agreements.charge(refills.agreementId, keyed({ amount: '8.00', currency: 'USD' }));
  const [account, left] = [await buy('account'), await buy('account')];
  simulator.cancelAgreement(left.agreementId);
  const [billing, ordered] = [await buy('billing'), await buy('order')];
  const [held, unwanted] = [await buy('authorization'), await buy('authorization')];
  const subscribe = async () =>
    (await profiles.create(keyed({ agreementId: billing.agreementId, ...weekly }))).id;
  const [stopped, stopping] = [await subscribe(), await subscribe()];
  await profiles.cancel(stopped);

  await tell();
  const echeck = simulator.ipns().find(({ fields }) => fields.custom === pending.id).fields;

  const sold = {
    payflow: await sellFromCatalog(shop, 'payflow', tell),
    rest: await sellFromCatalog(shop, 'rest', tell),
  };
  const buyOnRest = async (sku) => (await restBuyer.buy(cart(sku))).id;
  const [restPaid, restHeld] = [await buyOnRest('teapot'), await buyOnRest('authorization')];
  const odd = await sendOddMessages(shop);
  await pass();

  const open = await buyer.approve(cart('teapot'));
  const review = await buyer.approve(cart('shipped', { userAction: 'continue' }));
  await buyer.visit(review.returnUrl);

  hook.status = 503;
  mailbox.isDown = true;
  const unannounced = await buy('teapot');
  await pass();

  // Some calls run and lose their answers, and the others never arrive.
  simulator.script((call, { ACTION }) => {
    if (['set', 'get', 'inquiry'].includes(call) || ACTION === 'I') return undefined;
    return { drop: ['do', 'capture', 'charge'].includes(call) ? 'after' : 'before' };
  });
  for (const sku of ['teapot', 'account', 'trial']) await buyAndLeave(sku);
  await Promise.all([
    checkouts.authorize(ordered.id, keyed({ amount: '40.00' })),
    checkouts.reauthorize(lapsed.id, keyed()),
    checkouts.capture(held.id, keyed({ amount: '25.00', note: 'First parcel' })),
    checkouts.void(unwanted.id, { note: 'Out of stock' }),
    checkouts.refund(unannounced.id, keyed({ amount: '7.50' })),
    agreements.charge(refills.agreementId, keyed({ amount: '9.00', currency: 'USD' })),
    agreements.update(billing.agreementId, { description: 'Tea and biscuits' }),
    agreements.cancel(account.agreementId),
    profiles.create(keyed({ agreementId: billing.agreementId, ...weekly, term: 12 })),
    profiles.modify(paying.profileId, { amount: '16.00' }),
    profiles.reactivate(stopped),
    profiles.cancel(stopping),
    profiles.retry(billed.profileId, keyed({ paymentNumber: 1 })),
  ]);
  simulator.clearFaults();

  // On REST a reading would settle each call at once, so the readings that follow one fail too.
  let isDown = false;
  simulator.script((call) => {
    if (['get', 'inquiry'].includes(call)) return isDown ? { httpStatus: 503 } : undefined;
    if (!['do', 'capture', 'refund'].includes(call)) return undefined;
    isDown = true;
    return { drop: call === 'refund' ? 'before' : 'after' };
  });
  await buyAndLeave('guide', restBuyer);
  await Promise.all([
    checkouts.capture(restHeld, keyed({ amount: '25.00' })),
    checkouts.refund(restPaid, keyed({ amount: '7.50' })),
  ]);
  simulator.clearFaults();

  // One more round leaves nothing due, so a server that opens the dump at this time changes nothing.
  simulator.script(() => ({ drop: 'before' }));
  await pass();
  simulator.clearFaults();

  return {
    ...odd,
    sold,
    renewing: renewing.map(({ profileId }) => profileId),
    refund,
    signedOrder,
    unknown,
    echeck,
    paid: paid.id,
    authorized: captured.id,
    agreement: refills.agreementId,
    open: { id: open.id, query: new URL(open.returnUrl).search },
    review: review.id,
  };
}
