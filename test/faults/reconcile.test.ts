import { beforeAll, describe, expect, it } from 'vitest';
import { injectFaults } from './faults.js';
import { purchase } from './purchases.js';
import { reconcile } from './reconcile.js';
import { createRig } from './rig.js';
import { closeBooks, drain, newRun } from './run.js';
import { reconcileStock } from './stock.js';

/** The books of a short run with no faults. Each test spoils a copy of one account. */
let accounts;
let counts;

beforeAll(async () => {
  const rig = await createRig();
  try {
    await rig.start();
    const run = newRun(rig, 1, 0.9);
    injectFaults(run).stop();
    await Promise.all(Array.from({ length: 32 }, (_, number) => purchase(run, number)));
    await drain(run);
    accounts = await closeBooks(run);
    counts = await rig.select('payflow_counts');
  } finally {
    await rig.close();
  }
});

const faultsIn = (...books) =>
  reconcile(books, new Map()).discrepancies.flatMap(({ name, found }) =>
    found.length ? name : [],
  );

function copyOf(isWanted) {
  const { plan, gateway, ...rest } = accounts.find(isWanted);
  const story = plan.story && { ...plan.story, dice: undefined };
  const copy = structuredClone({ ...rest, plan: { ...plan, story, gatewayDice: undefined } });
  return { ...copy, gateway };
}

/** A sale by a buyer who approved once, never canceled, and was never refunded. */
const plainSale = () =>
  copyOf(
    ({ plan, record, entries }) =>
      record.status === 'paid' &&
      entries.length === 1 &&
      plan.approvals.length === 1 &&
      plan.approvals[0].outcome === undefined &&
      !plan.askedToCancel &&
      !plan.story &&
      !record.agreementId,
  );

function tell(account, type, status = type.split('.')[1]) {
  const id = `evt_${account.delivered.length}`;
  account.delivered.push({ id, type, data: { ...account.view, status } });
}

/** A plain sale, as it would stand had the server ended it before any payment was sent. */
function unpaid(status, code) {
  const account = plainSale();
  const nothing = { capturedAmount: '0.00', refundableAmount: '0.00' };
  Object.assign(account, { entries: [], payments: [], rows: [], stored: [], delivered: [] });
  Object.assign(account.record, { status, failure: { code }, operations: [] });
  Object.assign(account.view, { status, ...nothing });
  account.balance.captured = '0.00';
  account.plan.approvals[0].payments = [];
  tell(account, `checkout.${status}`);
  return account;
}

function refuse(account, type, facts, code = 'invalid_state') {
  const request = { type, amount: '0.01', key: type, answers: [{ status: 409, code }], ...facts };
  account.plan.requests.push(request);
  return account;
}

describe('the reconciler', () => {
  it('finds nothing wrong with a run that had no faults', () => {
    expect(accounts.length).toBeGreaterThanOrEqual(32);
    expect(faultsIn(...accounts)).toEqual([]);
  });

  it.for([
    ['failed', 'declined'],
    ['failed', 'gateway_unavailable'],
    ['expired', 'expired'],
  ])('counts an approved buyer left %s (%s) with no Do', ([status, code]) => {
    expect(faultsIn(unpaid(status, code))).toEqual(['approved buyers turned away']);
  });

  it('excuses a buyer who was given up only if enough Gets were lost', () => {
    const account = unpaid('failed', 'gateway_unavailable');
    account.plan.lost.get = 4;
    expect(faultsIn(account)).toEqual(['approved buyers turned away']);
    account.plan.lost.get = 5;
    expect(faultsIn(account)).toEqual([]);
  });

  it('excuses a Do that took nothing only if a fault kept that very call from running', () => {
    const account = unpaid('failed', 'gateway_refused');
    account.plan.approvals[0].payments = ['OURS'];
    account.plan.neverRan.add('ANOTHER');
    expect(faultsIn(account)).toEqual(['approved buyers turned away']);
    account.plan.neverRan.add('OURS');
    expect(faultsIn(account)).toEqual([]);
  });

  it('counts a cancel that the buyer never asked for', () => {
    expect(faultsIn(unpaid('canceled'))).toEqual([
      'false or doubled events',
      'approved buyers turned away',
    ]);
  });

  it.for(['refund', 'capture', 'void'])('counts a valid %s that was refused', (type) => {
    expect(faultsIn(refuse(plainSale(), type))).toEqual(['valid requests refused']);
  });

  it('counts a refund that the gateway refused, unless a fault kept it from running', () => {
    const account = refuse(plainSale(), 'refund', { answers: [{ status: 402, id: 'op' }] });
    account.record.operations.push({
      type: 'refund',
      status: 'failed',
      parentId: account.record.operations[0].id,
      customerReference: 'OURS',
      idempotency: { key: 'refund' },
    });
    expect(faultsIn(account)).toEqual(['valid requests refused']);
    account.plan.neverRan.add('OURS');
    expect(faultsIn(account)).toEqual([]);
  });

  it('counts a race of a capture and a void that both lost', () => {
    const account = refuse(refuse(plainSale(), 'capture', { raced: true }), 'void', {
      raced: true,
    });
    expect(faultsIn(account)).toEqual(['valid requests refused']);
  });

  it("excuses a refusal for want of the gateway's id only if a fault took the answer", () => {
    const account = refuse(plainSale(), 'refund', { unnamedTarget: 'SALE' });
    expect(faultsIn(account)).toEqual(['valid requests refused']);
    account.plan.unanswered.add('SALE');
    expect(faultsIn(account)).toEqual([]);
  });

  it.for([500, 502, 503])('counts an HTTP %i that no fault explains', (status) => {
    const account = plainSale();
    account.plan.errors.push({ status });
    expect(faultsIn(account)).toEqual(['errors with no fault behind them']);
  });

  it.for([
    'checkout.failed',
    'checkout.canceled',
    'checkout.expired',
    'checkout.paid',
    'checkout.pending',
    'checkout.authorized',
    'checkout.captured',
    'checkout.voided',
    'checkout.partially_refunded',
    'checkout.refunded',
    'checkout.disputed',
    'checkout.dispute_closed',
    'checkout.reversed',
    'checkout.reversal_canceled',
    'checkout.operation_failed',
    'checkout.needs_attention',
    'agreement.created',
    'profile.created',
  ])('counts a false %s beside a true checkout.paid', (type) => {
    const account = plainSale();
    tell(account, type);
    expect(faultsIn(account)).toEqual(['false or doubled events']);
  });

  it.for([
    ['won', { status: 'reversed' }],
    ['won', { refundableAmount: '0.00' }],
    ['lost', { status: 'paid' }],
    ['lost', { refundableAmount: '0.01' }],
  ])('counts a payment whose one case was %s and that shows %j', ([outcome, wrong]) => {
    const account = copyOf(
      ({ plan, cases }) => plan.story?.name === 'one case' && cases[0].status === outcome,
    );
    Object.assign(account.view, wrong);
    expect(faultsIn(account)).toEqual(['wrong balances']);
  });

  it.for([
    ['is missing', (shown) => shown.pop()],
    ['is left open', (shown) => (shown[1].status = 'open')],
    ['has no known outcome', (shown) => (shown[1].outcome = 'unknown')],
    [
      'has the other outcome',
      (shown) => (shown[1].outcome = shown[1].outcome === 'won' ? 'lost' : 'won'),
    ],
  ])('counts a second case that %s', ([, spoil]) => {
    const account = copyOf(({ cases }) => cases.length > 1);
    spoil(account.view.disputes);
    expect(faultsIn(account)).toEqual(['wrongly recorded disputes']);
  });

  it.for(['checkout.disputed', 'checkout.dispute_closed'])('counts a case with no %s', (event) => {
    const account = copyOf(({ cases }) => cases.length > 0);
    for (const list of ['stored', 'delivered'])
      account[list] = account[list].filter(({ type }) => type !== event);
    expect(faultsIn(account)).toEqual(['wrongly recorded disputes']);
  });

  it.for([
    ['lacks a chargeback', 'chargeback', (row, rows) => rows.splice(rows.indexOf(row), 1)],
    ['has a chargeback twice', 'chargeback', (row, rows) => rows.push(row)],
    ['calls a chargeback a hold', 'chargeback', (row) => (row.type = 'hold')],
    ["lacks a chargeback's id", 'chargeback', (row) => (row.ppref = '')],
    ['never releases a hold', 'hold_released', (row, rows) => rows.splice(rows.indexOf(row), 1)],
    ["keeps a released hold's fee", 'hold_released', (row) => (row.fee = 0)],
    ['is a cent off', 'sale', (row) => (row.gross += 1)],
    ['has a wrong fee', 'sale', (row) => (row.fee -= 1)],
    ['lacks a fee that PayPal told', 'sale', (row) => (row.fee = 0)],
  ])('counts an export that %s', ([, type, spoil]) => {
    const isMeant = (row) => row.type === type && (type === 'chargeback' || row.fee !== 0);
    const account = copyOf(({ plan, rows }) => plan.story && rows.some(isMeant));
    spoil(account.rows.find(isMeant), account.rows);
    expect(faultsIn(account)).toEqual(['exports unlike the ledger']);
  });

  it('counts a call that moved money and stayed unknown on its own line', () => {
    const account = plainSale();
    const [sale] = account.record.operations;
    Object.assign(sale, { status: 'unknown', attention: 'unknown_outcome' });
    account.plan.unaided = true;
    account.plan.met104.add(sale.customerReference);
    tell(account, 'checkout.needs_attention');
    const unknownIn = () => reconcile([account], new Map()).unknown;
    expect(unknownIn()).toEqual({ movedMoney: 1, changedAHold: 0, neverRan: 0 });
    account.entries = [];
    expect(unknownIn()).toEqual({ movedMoney: 0, changedAHold: 0, neverRan: 1 });
  });
});

describe('the check of stock', () => {
  const faultsOf = (...books) =>
    reconcileStock(...books).flatMap(({ name, found }) => (found.length ? name : []));

  it('finds nothing wrong with a run that had no faults', () => {
    expect(counts[0].taken).toBeGreaterThan(0);
    expect(faultsOf(accounts, counts, [])).toEqual([]);
  });

  it('finds a unit that no sale accounts for', () => {
    const [count] = counts;
    expect(faultsOf(accounts, [{ ...count, taken: count.taken + 1 }], [])).toEqual([
      'items with units lost or uncounted',
    ]);
  });

  it('finds more units sold than there were', () => {
    const sale = plainSale();
    sale.plan.scarce = { sku: 'lot-9', quantity: 5 };
    expect(faultsOf([sale], [{ key: 'sku:lot-9', taken: 5 }], [])).toEqual(['items oversold']);
  });

  it('finds a buyer who was refused while units were left', () => {
    expect(faultsOf([], [], [{ sku: 'lot-9', quantity: 1 }])).toEqual([
      'items called sold out too soon',
    ]);
  });
});
