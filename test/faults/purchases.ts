import { setTimeout as sleep } from 'node:timers/promises';
import { diceFor } from './dice.js';

const OUTCOMES = [
  { outcome: 'funding-failure', share: 0.07 },
  { outcome: 'decline', share: 0.05 },
  { outcome: 'echeck', share: 0.05 },
];

/** What a buyer does after approving. */
const BEHAVIOURS = [
  {
    name: 'returns repeated',
    share: 0.15,
    act: (buyer) => Promise.all([0, 0, 20].map(buyer.comeBack)),
  },
  {
    name: 'cancels raced against returns',
    share: 0.12,
    act: (buyer, dice) => Promise.all([buyer.comeBack(), buyer.cancel(dice.below(300))]),
  },
  {
    name: 'returns after a cancel',
    share: 0.02,
    act: (buyer) => buyer.cancel().then(() => buyer.comeBack()),
  },
  { name: 'checkouts abandoned', share: 0.02, act: () => undefined },
  { share: 1, act: (buyer) => buyer.comeBack() },
];

/** A buyer tries again while the servers are down, though not for ever. */
async function persist(request) {
  for (let tries = 1; ; tries += 1) {
    try {
      return await request();
    } catch (error) {
      if (tries === 200) throw error;
      await sleep(150);
    }
  }
}

/** Takes one buyer through a checkout, and resolves with what the reconciliation needs to know. */
export async function purchase({ rig, seed, purchasesByKey, count }, number) {
  const dice = diceFor(seed, 'buyer', number);
  const cents = 100 + number;
  const plan = {
    // No two are alike, so a payment recorded on the wrong checkout cannot add up.
    cents,
    amount: (cents / 100).toFixed(2),
    // With no inquiry and no IPN to heal it, a mistake of the journal's stays visible.
    unaided: dice.chance(0.3),
    gatewayDice: diceFor(seed, 'gateway', number),
  };
  purchasesByKey.set(plan.amount, plan);
  const { id, redirectUrl } = await persist(() => rig.startCheckout({ amount: plan.amount }));
  plan.id = id;
  purchasesByKey.set(id, plan).set(new URL(redirectUrl).searchParams.get('token'), plan);

  for (let approvals = 0, sentBack = true; sentBack && approvals < 5; approvals += 1) {
    sentBack = false;
    let outcome = dice.pick(OUTCOMES)?.outcome;
    // Only an inquiry or an IPN can clear an eCheck.
    if (outcome === 'echeck' && plan.unaided) outcome = 'pay';
    const returnUrl = rig.simulator.approve(redirectUrl, { outcome });
    const buyer = {
      async comeBack(afterMs = 0) {
        await sleep(afterMs);
        const { headers } = await persist(() => rig.send(returnUrl));
        if (headers.location === redirectUrl) sentBack = true;
      },
      async cancel(afterMs = 0) {
        await sleep(afterMs);
        const { text } = await persist(() =>
          rig.send(`/checkouts/${id}/cancel`, { method: 'POST' }),
        );
        plan.toldCanceled = JSON.parse(text).status === 'canceled';
        if (!plan.toldCanceled) count('cancels that came too late');
      },
    };
    const { name, act } = dice.pick(BEHAVIOURS);
    if (name) count(name);
    await act(buyer, dice);
    // The next approval is for a buyer whom PayPal would still serve.
    if (sentBack) {
      const { text } = await persist(() => rig.send(`/checkouts/${id}`));
      sentBack = JSON.parse(text).status === 'open';
    }
  }
  return plan;
}
