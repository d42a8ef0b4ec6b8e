import { setTimeout as sleep } from 'node:timers/promises';
import { heard } from './books.js';
import { centsOf } from './plan.js';

/** How a case ends, and the status that the checkout must then have. */
const ENDINGS = [
  { name: 'won', share: 0.34, status: 'paid' },
  { name: 'lost by chargeback', share: 0.33, status: 'reversed', by: 'chargeback' },
  { name: 'lost by refund', share: 1, status: 'refunded', by: 'refund' },
];

export function closeDispute({ rig: { simulator }, count }, { dispute }) {
  if (!dispute || dispute.closed) return;
  const { ppref, ending } = dispute;
  if (ending.by) simulator.loseDispute(ppref, { by: ending.by });
  else simulator.winDispute(ppref);
  dispute.closed = true;
  count(`disputes ${ending.name}`);
}

/** Some buyers dispute what is left of a sale. Half of the cases close at once, the rest in the drain. */
export async function maybeDispute(run, plan, dice) {
  const { simulator } = run.rig;
  // Only a notification tells of a dispute. And PayPal would refuse a refund that is still on its way.
  const isBusy = plan.requests.some(({ answers }) => answers.at(-1).status === 202);
  if (!dice.chance(run.shareDisputed) || plan.unaided || isBusy) return;
  const sale = simulator.ledger().find(({ custom, type }) => custom === plan.id && type === 'sale');
  const { captured, refunded } = simulator.balance(plan.id);
  if (sale?.status !== 'completed' || refunded === captured) return;

  const hold = dice.chance(0.7);
  plan.dispute = { ppref: sale.ppref, hold, ending: dice.pick(ENDINGS) };
  simulator.openDispute(sale.ppref, { hold });
  if (dice.chance(0.5)) return;
  await sleep(dice.below(200));
  closeDispute(run, plan);
}

/** The shop must have heard of the case, and a lost one must leave nothing to refund. */
export function hasWrongDispute(account) {
  const { plan, view } = account;
  const cases = view?.disputes ?? [];
  if (!plan?.dispute) return cases.length > 0;
  const { status, by } = plan.dispute.ending;
  return (
    cases.length !== 1 ||
    // The simulator sends no message for a case that is won with no hold to release.
    ((by || plan.dispute.hold) && cases[0].status !== 'closed') ||
    !heard(account, 'checkout.disputed') ||
    view.status !== status ||
    (by ? centsOf(view.refundableAmount) !== 0 : centsOf(view.refundableAmount) === 0)
  );
}
