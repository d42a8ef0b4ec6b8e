import { diceFor } from './dice.js';

export const decimal = (cents) => (cents / 100).toFixed(2);
export const centsOf = (amount) => Math.round(Number(amount) * 100);

/** What one checkout is meant to be, and what those who took part in it were told. */
export function newPlan({ seed, plans, plansByKey }, cents, traits) {
  const plan = {
    // No two are alike, so a payment recorded on the wrong checkout cannot add up.
    cents,
    amount: decimal(cents),
    gatewayDice: diceFor(seed, 'gateway', cents),
    /** The CUSTREFs of its calls that got a 104. */
    met104: new Set(),
    /** The merchant's requests, each with its last answer. */
    requests: [],
    ...traits,
  };
  plans.push(plan);
  plansByKey.set(plan.amount, plan);
  return plan;
}
