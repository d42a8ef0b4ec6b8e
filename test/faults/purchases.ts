import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from './asking.js';
import { diceFor } from './dice.js';
import { afterSale } from './merchant.js';
import { newPlan } from './plan.js';
import { scarceLine } from './stock.js';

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
    returnsAtOnce: 3,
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

const linesWorth = (cents, dollar) =>
  [
    { sku: dollar, quantity: Math.floor(cents / 100) },
    { sku: 'cent', quantity: cents % 100 },
  ].filter(({ quantity }) => quantity > 0);

/** What is bought. */
const PURCHASES = [
  { share: 0.2, fields: ({ amount }) => ({ amount, currency: 'USD', intent: 'authorization' }) },
  { share: 0.08, fields: ({ cents }) => ({ items: linesWorth(cents, 'kit') }) },
  {
    share: 0.12,
    isScarce: true,
    fields: ({ cents, scarce }) => ({ items: [...linesWorth(cents, 'dollar'), scarce] }),
  },
  { share: 1, fields: ({ amount }) => ({ amount, currency: 'USD' }) },
];

/** Takes one buyer through a checkout, and the shop through what follows it. */
export async function purchase(run, number) {
  const { rig, seed, plansByKey, count } = run;
  const dice = diceFor(seed, 'buyer', number);
  // With no inquiry and no IPN to heal it, a mistake of the journal's stays visible.
  const plan = newPlan(run, 100 + number, { unaided: dice.chance(0.3) });
  const bought = dice.pick(PURCHASES);
  if (bought.isScarce) plan.scarce = scarceLine(number);
  const fields = bought.fields(plan);
  const send = (address, options) => ask(run, plan, () => rig.send(address, options));
  const started = await ask(run, plan, () => rig.requestCheckout(fields));
  if (plan.scarce && JSON.parse(started.text).error?.code === 'sold_out') {
    count('sold out at the click');
    run.refusedAtTheClick.push(plan.scarce);
    run.plans.splice(run.plans.indexOf(plan), 1);
    return;
  }
  if (started.status !== 201) throw new Error(`A checkout was refused: ${started.text}`);
  const { id, redirectUrl } = JSON.parse(started.text);
  plan.id = id;
  plansByKey.set(id, plan).set(new URL(redirectUrl).searchParams.get('token'), plan);

  for (let approvals = 0, sentBack = true; sentBack && approvals < 5; approvals += 1) {
    sentBack = false;
    let outcome = dice.pick(OUTCOMES)?.outcome;
    // Only an inquiry or an IPN can clear an eCheck.
    if (outcome === 'echeck' && plan.unaided) outcome = 'pay';
    const approval = { outcome, cameBack: false, payments: [] };
    plan.approvals.push(approval);
    const returnUrl = rig.simulator.approve(redirectUrl, { outcome });
    const buyer = {
      async comeBack(afterMs = 0) {
        await sleep(afterMs);
        approval.cameBack = true;
        const { headers } = await send(returnUrl);
        if (headers.location === redirectUrl) sentBack = true;
      },
      async cancel(afterMs = 0) {
        await sleep(afterMs);
        plan.askedToCancel = true;
        const { text } = await send(`/checkouts/${id}/cancel`, { method: 'POST' });
        plan.toldCanceled = JSON.parse(text).status === 'canceled';
        if (!plan.toldCanceled) count('cancels that came too late');
      },
    };
    const { name, act, returnsAtOnce } = dice.pick(BEHAVIOURS);
    plan.returnsAtOnce ??= returnsAtOnce;
    if (name) count(name);
    await act(buyer, dice);
    // The next approval is for a buyer whom PayPal would still serve.
    if (sentBack) {
      const { text } = await send(`/checkouts/${id}`);
      sentBack = JSON.parse(text).status === 'open';
    }
  }
  plan.buyerLeft = true;
  await afterSale(run, plan, diceFor(seed, 'merchant', number));
}
