// Scarce goods: each run of buyers competes for a lot of its own, so that stock runs out all through a run.
import { isLeftToAPerson, operationsOf } from './books.js';
import { centsOf } from './plan.js';

const STOCK = 4;
const BUYERS_PER_LOT = 50;

const lotOf = (number) => `lot-${Math.floor(number / BUYERS_PER_LOT)}`;

/** Only Payflow sells the billing agreement that comes with the starter kit. */
export function catalogFor({ agreement = '' }, buyers) {
  const lots = new Set(Array.from({ length: buyers }, (_, number) => lotOf(number)));
  return [
    'sku,name,price,currency,agreement,stock',
    `kit,Starter kit,1.00,USD,${agreement},`,
    'dollar,Refill,1.00,USD,,',
    'cent,Extra,0.01,USD,,',
    // Free, so that each checkout keeps an amount of its own.
    ...[...lots].map((sku) => `${sku},Sample,0,USD,,${STOCK}`),
  ].join('\n');
}

export const scarceLine = (number) => ({ sku: lotOf(number), quantity: 1 + (number % 2) });

const wasSold = ({ payments: [payment], balance }) =>
  payment && (centsOf(balance.captured) > 0 || ['open', 'pending'].includes(payment.status));

const isInDoubt = (account) =>
  operationsOf(account).some((each) => !each.parentId && isLeftToAPerson(account, each));

/** Holds the stored counts, and every refusal, to the simulator's ledger. */
export function reconcileStock(accounts, counts, refusedAtTheClick) {
  const lots = new Map();
  const lotNamed = (sku) => {
    if (!lots.has(sku))
      lots.set(sku, { id: sku, sold: 0, held: 0, everTaken: 0, counted: 0, refused: [] });
    return lots.get(sku);
  };
  for (const { key, taken } of counts) lotNamed(key.replace('sku:', '')).counted = taken;
  for (const { sku, quantity } of refusedAtTheClick) lotNamed(sku).refused.push(quantity);
  for (const account of accounts.filter(({ plan }) => plan?.scarce)) {
    const { sku, quantity } = account.plan.scarce;
    const lot = lotNamed(sku);
    if (wasSold(account)) lot.sold += quantity;
    if (wasSold(account) || isInDoubt(account)) lot.held += quantity;
    if (operationsOf(account).length > 0) lot.everTaken += quantity;
    if (account.record?.failure?.code === 'sold_out') lot.refused.push(quantity);
  }
  const those = (isWrong) => [...lots.values()].filter(isWrong);
  return [
    { name: 'items oversold', found: those(({ sold }) => sold > STOCK) },
    {
      name: 'items with units lost or uncounted',
      found: those(({ held, counted }) => held !== counted),
    },
    {
      name: 'items called sold out too soon',
      found: those(({ refused, everTaken }) => refused.some((units) => everTaken + units <= STOCK)),
    },
  ];
}
