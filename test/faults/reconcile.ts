import {
  entryOf,
  isEntryOf,
  isFor,
  isLeftToAPerson,
  isUnlisted,
  isUnsure,
  operationsOf,
} from './books.js';
import { hasWrongDispute } from './cases.js';
import { hasFalseEvent, lacksEvent } from './events.js';
import { hasWrongExport } from './export.js';
import { messagesThatWere } from './messages.js';
import { centsOf } from './plan.js';
import { metNeedlessErrors, wasRefusedNeedlessly, wasTurnedAway } from './refusals.js';

const ACCEPTED = ['paid', 'pending', 'authorized', 'voided', 'refunded', 'reversed'];

/** The status of an operation, by that of its entry. Any other means that it succeeded. */
const RECORDED_AS = { pending: 'pending', failed: 'failed' };

/** A hold may come and go unseen. One that is on record must have ended, if word of that came. */
function isReversalRecorded(account, entry) {
  const standing = operationsOf(account).filter(
    ({ ppref, status }) => ppref === entry.ppref && status !== 'failed',
  );
  if (entry.status === 'canceled') {
    const isUntold = ({ kind, ppref }) => kind === 'release' && ppref === entry.ppref;
    return standing.length === 0 || messagesThatWere('never sent', account.plan).some(isUntold);
  }
  const isSame = ({ type, amount, final }) =>
    type === 'reversal' && amount === centsOf(entry.amount) && !final === !entry.chargeback;
  return (standing.length === 1 && isSame(standing[0])) || isUnlisted(account, entry);
}

function isRecorded(account, entry) {
  if (entry.type === 'reversal') return isReversalRecorded(account, entry);
  const operation = operationsOf(account).find((each) => isEntryOf(each, entry));
  if (operation?.type !== entry.type || operation.amount !== centsOf(entry.amount)) return false;
  if (isLeftToAPerson(account, operation)) return true;
  const status = RECORDED_AS[entry.status] ?? 'succeeded';
  // A void that a notification settled has no id of its own.
  const isNamed =
    (entry.pnref && operation.pnref === entry.pnref) || operation.ppref === entry.ppref;
  return operation.status === status && (isNamed || entry.type === 'void');
}

function statusAtPayPal({ payments: [payment], balance: { captured, refunded, reversed } }) {
  if (reversed) return 'reversed';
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
    centsOf(view.refundableAmount) -
      centsOf(balance.captured) +
      centsOf(balance.refunded) +
      centsOf(balance.reversed ?? 0),
  ];
  if (operationsOf(account).some(isUnsure)) return over.some((cents) => cents > 0);
  return over.some(Boolean) || (payments.length > 0 && view.status !== statusAtPayPal(account));
}

/** A 200 must have happened, a refusal must not, and one key must name one operation. */
function wasMisled({ entries }, request) {
  const happened = entries.some(isFor(request));
  const isTrue = ({ status }) =>
    status === 202 || (happened ? status === 200 : status >= 400 && status < 500);
  const named = new Set(request.answers.flatMap(({ id }) => id ?? []));
  // One copy can be refused for a state that has passed by the time of the other.
  const binding = request.answers.filter(({ id }) => id || !named.size);
  return named.size > 1 || !binding.every(isTrue);
}

/** Each call must be a stored one. One that carries no reference goes by its request id. */
function wasSentUnderAnotherId(account, requestIds) {
  return account.plan?.references.some((reference) => {
    const stored = operationsOf(account).find(({ customerReference, requestId }) =>
      [customerReference, requestId].includes(reference),
    );
    return [...(requestIds.get(reference) ?? [])].some((id) => id !== stored?.requestId);
  });
}

/** Each is asked about everything known of one checkout, and is true of a discrepancy. */
const CHECKS = {
  'double charges': ({ payments }) => payments.length > 1,
  'double captures or refunds': ({ plan, entries }) => {
    const made = entries.filter(({ parentPpref, requestId }) => parentPpref && requestId);
    const asked = (plan?.requests ?? []).filter((request) => made.some(isFor(request)));
    return made.length > asked.length;
  },
  'unrecorded payments': (account) => account.payments.some((entry) => !isRecorded(account, entry)),
  'unrecorded captures or refunds': (account) =>
    account.entries.some((entry) => entry.parentPpref && !isRecorded(account, entry)),
  'wrong balances': hasWrongBalance,
  'wrongly recorded disputes': hasWrongDispute,
  'exports unlike the ledger': hasWrongExport,
  'missing events': lacksEvent,
  'false or doubled events': hasFalseEvent,
  'approved buyers turned away': wasTurnedAway,
  'valid requests refused': wasRefusedNeedlessly,
  'errors with no fault behind them': metNeedlessErrors,
  'payments on a canceled checkout': ({ plan, record, entries }) =>
    (record?.status === 'canceled' || plan?.toldCanceled) && entries.length > 0,
  'records of what never happened': (account) =>
    (ACCEPTED.includes(account.record?.status) && account.payments.length === 0) ||
    operationsOf(account).some(
      (each) =>
        each.status === 'succeeded' &&
        !entryOf(account, each) &&
        // The check of the export holds such a reversal to its amount.
        (each.type !== 'reversal' || !account.entries.some((entry) => isUnlisted(account, entry))),
    ),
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
  'calls sent under another request id': wasSentUnderAnotherId,
  'checkouts lost or left unfinished': (account) =>
    !account.view ||
    account.record.status === 'open' ||
    operationsOf(account).some((each) => isUnsure(each) && !isLeftToAPerson(account, each)),
  'needless calls for attention': ({ view }) =>
    view?.attention.some(
      ({ reason }) => !['unknown_outcome', 'missing_agreement'].includes(reason),
    ),
};

const MOVES_MONEY = ['sale', 'capture', 'refund'];

/** The calls whose outcome stayed unknown, by what the ledger says that they did. */
function countUnknown(accounts) {
  const unknown = { movedMoney: 0, changedAHold: 0, neverRan: 0 };
  for (const account of accounts) {
    for (const operation of operationsOf(account)) {
      if (!isLeftToAPerson(account, operation)) continue;
      const entry = entryOf(account, operation);
      if (!entry) unknown.neverRan += 1;
      else unknown[MOVES_MONEY.includes(entry.type) ? 'movedMoney' : 'changedAHold'] += 1;
    }
  }
  return unknown;
}

/** Compares what buyers and the shop did, the simulator's ledger, our records and the events. */
export function reconcile(accounts, requestIds) {
  return {
    unknown: countUnknown(accounts),
    discrepancies: Object.entries(CHECKS).map(([name, check]) => ({
      name,
      found: accounts.filter((account) => check(account, requestIds)),
    })),
  };
}
