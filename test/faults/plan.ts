import { diceFor } from './dice.js';

export const decimal = (cents) => (cents / 100).toFixed(2);
export const centsOf = (amount) => Math.round(Number(amount) * 100);

/** What one checkout is meant to be, and what those who took part in it were told. */
export function newPlan({ seed, plans, plansByKey }, cents, traits) {
  const plan = {
    // No two are alike, so a payment recorded on the wrong checkout cannot add up.
    cents,
    amount: decimal(cents),
    begunAt: Date.now(),
    gatewayDice: diceFor(seed, 'gateway', cents),
    /** The references of its journaled calls, as the gateway saw them. */
    references: [],
    /** On REST, the request ids of its calls whose refusal was replayed to a resend. */
    refusedAgain: new Set(),
    /** The references of its calls that got a 104. */
    met104: new Set(),
    /** Those of them that the gateway did not run. */
    neverRan: new Set(),
    /** The references of its calls whose answer a fault lost or replaced. */
    unanswered: new Set(),
    /** How many of the calls that start the checkout, read its approval or get their token were lost. */
    lost: { set: 0, get: 0, token: 0 },
    /** The buyer's visits to PayPal, each with the references of the payments that followed. */
    approvals: [],
    /** The merchant's requests, each with its answers. */
    requests: [],
    /** The 5xx answers that came while the database was well, and the requests that hung. */
    errors: [],
    ...traits,
  };
  plans.push(plan);
  plansByKey.set(plan.amount, plan);
  return plan;
}
