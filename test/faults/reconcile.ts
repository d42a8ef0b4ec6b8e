import { gatherAccounts } from './accounts.js';
import { centsOf } from './plan.js';

const ACCEPTED = ['paid', 'pending', 'authorized', 'voided', 'refunded'];

const isUnsure = ({ status, pendingReason }) =>
  status === 'processing' || status === 'unknown' || pendingReason === 'unconfirmed';
const operationsOf = ({ record }) => record?.operations ?? [];
const entryOf = ({ entries }, { requestId }) =>
  entries.find((entry) => entry.requestId === requestId);
const countCompleted = ({ entries }, ...types) =>
  entries.filter(({ type, status }) => types.includes(type) && status === 'completed').length;

/** How many different events of these types the shop acknowledged. */
const heard = ({ delivered }, ...types) =>
  new Set(delivered.filter(({ type }) => types.includes(type)).map(({ id }) => id)).size;

/** Only a 104 can leave the truth out of reach, and then a person must have been called. */
function isLeftToAPerson(account, operation) {
  return Boolean(
    isUnsure(operation) &&
    account.plan?.met104.has(operation.customerReference) &&
    (account.plan.unaided || !entryOf(account, operation)) &&
    operation.attention &&
    heard(account, 'checkout.needs_attention') > 0,
  );
}

function isRecorded(account, entry) {
  const operation = operationsOf(account).find(({ requestId }) => requestId === entry.requestId);
  if (operation?.type !== entry.type || operation.amount !== centsOf(entry.amount)) return false;
  if (isLeftToAPerson(account, operation)) return true;
  const status = ['pending', 'failed'].includes(entry.status) ? entry.status : 'succeeded';
  // A void that a notification settled has no id of its own.
  const isNamed = operation.pnref === entry.pnref || operation.ppref === entry.ppref;
  return operation.status === status && (isNamed || entry.type === 'void');
}

function statusAtPayPal({ payments: [payment], balance: { captured, refunded } }) {
  if (payment.status === 'open') return 'authorized';
  if (centsOf(captured) === 0) return payment.status === 'pending' ? 'pending' : 'voided';
  return refunded === captured ? 'refunded' : 'paid';
}

function hasWrongBalance(account) {
  const { view, balance, payments } = account;
  if (!view) return false;
  const over = [
    centsOf(view.capturedAmount) - centsOf(balance.captured),
    centsOf(view.refundedAmount) - centsOf(balance.refunded),
    centsOf(view.capturableAmount) - centsOf(balance.capturable),
    centsOf(view.refundableAmount) - centsOf(balance.captured) + centsOf(balance.refunded),
  ];
  if (operationsOf(account).some(isUnsure)) return over.some((cents) => cents > 0);
  return over.some(Boolean) || (payments.length > 0 && view.status !== statusAtPayPal(account));
}

/** No two of a checkout's requests share both a type and an amount. */
const isFor = (request) => (entry) =>
  entry.type === request.type && (request.type === 'void' || entry.amount === request.amount);

/** A 200 must have happened, a refusal must not, and one key must name one operation. */
function wasMisled({ entries }, request) {
  const happened = entries.some(isFor(request));
  const isTrue = ({ status }) =>
    status === 202 || (happened ? status === 200 : status >= 400 && status < 500);
  const named = new Set(request.answers.flatMap(({ id }) => id ?? []));
  // One copy can be refused for a state that has passed by the time of the other.
  const binding = request.answers.filter(({ id, status }) => id || status >= 500 || !named.size);
  return named.size > 1 || !binding.every(isTrue);
}

/** Each is asked about everything known of one checkout, and is true of a discrepancy. */
const CHECKS = {
  'double charges': ({ payments }) => payments.length > 1,
  'double captures or refunds': ({ plan, entries }) => {
    const made = entries.filter(({ parentPpref }) => parentPpref);
    const asked = (plan?.requests ?? []).filter((request) => made.some(isFor(request)));
    return made.length > asked.length;
  },
  'unrecorded payments': (account) => account.payments.some((entry) => !isRecorded(account, entry)),
  'unrecorded captures or refunds': (account) =>
    account.entries.some((entry) => entry.parentPpref && !isRecorded(account, entry)),
  'wrong balances': hasWrongBalance,
  'missing events': (account) => {
    const { record, stored, delivered, agreements } = account;
    const done = (type) =>
      operationsOf(account).filter((each) => each.type === type && each.status === 'succeeded');
    return (
      stored.some(({ id }) => !delivered.some((event) => event.id === id)) ||
      (record && record.status !== 'processing' && !heard(account, `checkout.${record.status}`)) ||
      heard(account, 'checkout.captured') < done('capture').length ||
      heard(account, 'checkout.partially_refunded', 'checkout.refunded') < done('refund').length ||
      heard(account, 'agreement.created') < agreements.length
    );
  },
  'payments on a canceled checkout': ({ plan, record, entries }) =>
    (record?.status === 'canceled' || plan?.toldCanceled) && entries.length > 0,
  'records of what never happened': (account) =>
    (ACCEPTED.includes(account.record?.status) && account.payments.length === 0) ||
    operationsOf(account).some((each) => each.status === 'succeeded' && !entryOf(account, each)),
  'agreements lost in silence': (account) =>
    account.payments.some(({ token, baid }) => token && baid && account.agreements[0] !== baid) &&
    !operationsOf(account).some(({ attention }) => attention),
  'false answers to the merchant': (account) =>
    account.plan?.requests.some((request) => wasMisled(account, request)),
  'wrong amounts': ({ id, plan, record, entries, delivered }) =>
    entries.some(
      ({ parentPpref, amount, currency }) =>
        (!parentPpref && amount !== plan?.amount) || currency !== 'USD',
    ) ||
    record?.operations.some(({ parentId, amount }) => !parentId && amount !== plan?.cents) ||
    (plan && delivered.some(({ data }) => data.id === id && data.amount !== plan.amount)),
  'false or doubled events': (account) =>
    heard(account, 'checkout.paid') > Math.min(1, countCompleted(account, 'sale', 'capture')) ||
    heard(account, 'checkout.captured') > countCompleted(account, 'capture') ||
    heard(account, 'checkout.partially_refunded', 'checkout.refunded') >
      countCompleted(account, 'refund'),
  'calls sent under another request id': (account, requestIds) =>
    operationsOf(account).some(({ customerReference, requestId }) =>
      [...(requestIds.get(customerReference) ?? [])].some((sent) => sent !== requestId),
    ),
  'checkouts lost or left unfinished': (account) =>
    !account.view ||
    account.record.status === 'open' ||
    operationsOf(account).some((each) => isUnsure(each) && !isLeftToAPerson(account, each)),
  'needless calls for attention': ({ view }) =>
    view?.attention.some(
      ({ reason }) => !['unknown_outcome', 'missing_agreement'].includes(reason),
    ),
};

/** Compares what buyers and the shop did, the simulator's ledger, our records and the events. */
export async function reconcile(rig, plans, requestIds) {
  const accounts = await gatherAccounts(rig, plans);
  return {
    records: accounts.flatMap(({ record }) => record ?? []),
    ledger: rig.simulator.ledger(),
    leftToAPerson: accounts.filter((account) =>
      operationsOf(account).some((operation) => isLeftToAPerson(account, operation)),
    ).length,
    discrepancies: Object.entries(CHECKS).map(([name, check]) => ({
      name,
      found: accounts.filter((account) => check(account, requestIds)),
    })),
  };
}
