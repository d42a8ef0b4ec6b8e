import { describe, expect, it } from 'vitest';
import { EVENT_TYPES, eventSchema } from '../../packages/server/src/core/merchant/events.js';
import { sampleEvent } from '../../packages/server/src/core/merchant/samples/event.js';
import { DAY, HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { GATEWAY, ON_PAYFLOW, REFUSALS } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';

const sampleOf = (type) =>
  JSON.parse(JSON.stringify(sampleEvent(type, { gateway: GATEWAY, now: Date.now() })));

/** The fields by which a handler decides what to do. They must be equal, and not only of one type. */
const DECIDING = ['type', 'status', 'intent', 'gateway', 'env', 'settledBy', 'code', 'failure'];

function shapeOf(value, key) {
  if (Array.isArray(value)) return value.map((each) => shapeOf(each));
  if (typeof value !== 'object') return DECIDING.includes(key) ? value : typeof value;
  return Object.fromEntries(
    Object.entries(value).map(([name, each]) => [name, shapeOf(each, name)]),
  );
}

const ITEMS = [{ sku: 'pot', name: 'Teapot', unitPrice: '90.00' }];
const bought = (order, options) =>
  afterCheckout({ items: ITEMS, reference: 'order-7', ...order }, options);

const LOST = { drop: 'before', times: Infinity };

function subscribed(terms) {
  const schedule = { amount: '15.00', period: 'weekly', ...terms };
  return bought({ agreement: { description: 'Tea club', type: 'RecurringBilling', schedule } });
}

/** Loses a call until it needs attention, and then has the gateway refuse it. */
async function loseThenRefuse({ simulator, pass }, call, action) {
  let fault = { drop: 'before' };
  simulator.script((name) => (name === call ? fault : undefined));
  await action();
  await pass(2 * MINUTE);
  fault = REFUSALS.declined;
  await pass(10 * MINUTE);
}

/** Each brings about real events of the types that it is listed under. */
const STORIES = {
  async 'checkout.paid checkout.refunded'() {
    const scene = await bought();
    await scene.checkouts.refund(scene.id, keyed());
    return scene;
  },
  async 'checkout.partially_refunded'() {
    const scene = await bought();
    await scene.checkouts.refund(scene.id, keyed({ amount: '5.00' }));
    return scene;
  },
  async 'checkout.shipped'() {
    const scene = await bought();
    await scene.checkouts.ship(scene.id, { tracking: '1Z999' });
    return scene;
  },
  async 'checkout.authorized checkout.captured'() {
    const scene = await bought({ intent: 'authorization' });
    await scene.checkouts.capture(scene.id, keyed());
    return scene;
  },
  async 'checkout.authorization_expiring'() {
    const scene = await bought({ intent: 'authorization' });
    await scene.pass(23 * DAY);
    return scene;
  },
  async 'checkout.voided'() {
    const scene = await bought({ intent: 'authorization' });
    await scene.checkouts.void(scene.id);
    return scene;
  },
  'checkout.pending': () => bought({}, { approval: { outcome: 'echeck' } }),
  async 'checkout.canceled checkout.expired checkout.failed checkout.needs_attention'() {
    const scene = await bought();
    const { buyer, simulator, pass } = scene;
    await buyer.post(`/checkouts/${(await buyer.start()).id}/cancel`, {});
    await buyer.start();
    simulator.script({ call: 'do', ...REFUSALS.declined });
    await buyer.buy();
    simulator.script({ call: 'do', ...LOST });
    await scene.returnAndLeave((await buyer.approve()).returnUrl);
    await pass(2 * MINUTE);
    await pass(3 * HOUR);
    return scene;
  },
  async 'checkout.operation_failed'() {
    const scene = await bought();
    await loseThenRefuse(scene, 'refund', () => scene.checkouts.refund(scene.id, keyed()));
    return scene;
  },
  async 'checkout.disputed'() {
    const scene = await bought();
    scene.simulator.openDispute(scene.simulator.ledger()[0].ppref, { hold: false });
    await scene.simulator.flushIpns();
    return scene;
  },
  async 'checkout.reversed checkout.reversal_canceled checkout.dispute_closed'() {
    const scene = await bought();
    const { simulator } = scene;
    const [{ ppref }] = simulator.ledger();
    let told = 1;
    for (const step of ['openDispute', 'winDispute']) {
      simulator[step](ppref);
      for (const message of simulator.ipns().slice(told)) await simulator.sendIpn(message);
      told = simulator.ipns().length;
    }
    await scene.pass(MINUTE);
    return scene;
  },
};

const PAYFLOW_STORIES = {
  'checkout.ordered': () => bought({ intent: 'order' }),
  async 'checkout.agreed agreement.created agreement.canceled'() {
    const scene = await bought({ items: [], agreement: 'Refills' });
    await scene.agreements.cancel(scene.checkout.agreementId);
    return scene;
  },
  async 'agreement.needs_attention agreement.operation_failed'() {
    const scene = await bought({ agreement: 'Refills' });
    await loseThenRefuse(scene, 'update-agreement', () =>
      scene.agreements.cancel(scene.checkout.agreementId),
    );
    return scene;
  },
  async 'profile.created profile.canceled profile.reactivated'() {
    const scene = await subscribed();
    await scene.pass();
    await scene.profiles.cancel(scene.checkout.profileId);
    await scene.profiles.reactivate(scene.checkout.profileId);
    return scene;
  },
  async 'profile.failed'() {
    const scene = await subscribed();
    scene.simulator.script({ call: 'profile', ...REFUSALS.declined });
    return scene;
  },
  async 'profile.needs_attention profile.operation_failed'() {
    const scene = await subscribed();
    await scene.pass();
    await loseThenRefuse(scene, 'profile', () => scene.profiles.cancel(scene.checkout.profileId));
    return scene;
  },
  'profile.payment_succeeded': () => billed({}, false),
  'profile.payment_failed': () => billed({}, true),
  'profile.expired': () => billed({ term: 1 }, false),
  'profile.suspended': () => billed({ maxFailedPayments: 1 }, true),
};

async function billed(terms, fails) {
  const scene = await subscribed(terms);
  await scene.pass();
  if (fails) scene.simulator.failNextPayment(scene.simulator.profiles()[0].id);
  await scene.pass(7 * DAY + MINUTE);
  return scene;
}

describe('a sample event', () => {
  it('has a real event below to be held against, whatever its type', () => {
    const told = Object.keys({ ...STORIES, ...PAYFLOW_STORIES }).flatMap((key) => key.split(' '));
    expect(told.toSorted()).toEqual(EVENT_TYPES.toSorted());
  });

  it.each(Object.entries({ ...STORIES, ...(ON_PAYFLOW && PAYFLOW_STORIES) }))(
    'has the fields and the statuses of a real %s',
    async (types, story) => {
      const { pass, payflow } = await story();
      await pass();
      for (const type of types.split(' ')) {
        const { deliveries, ...real } = (await payflow.events.list({ type })).data.at(-1) ?? {};
        const { sample, ...made } = sampleOf(type);
        expect.soft(shapeOf(made), type).toEqual(shapeOf(real));
      }
    },
  );

  it.each(EVENT_TYPES)('of the type %s fits the schema, and is marked throughout', (type) => {
    const event = sampleOf(type);
    expect(eventSchema.parse(event)).toEqual(event);
    const marked = expect.stringMatching(/sample/i);
    expect(event).toMatchObject({
      id: marked,
      type,
      sample: true,
      data: { id: marked, reference: marked, env: 'simulator' },
    });
  });
});
