import type { Fields } from '../../fields.js';
import {
  capturesOf,
  endHold,
  hasLapsed,
  HONOR_PERIOD_MS,
  isOverCeiling,
  latestRenewal,
  originalHold,
  total,
  uncapturedOf,
  unrefundedOf,
  updateHolds,
} from '../../paypal/balances.js';
import { newPnref } from '../../paypal/ids.js';
import { hundredthsOf, type LedgerEntry, type Transaction } from '../../paypal/ledger.js';
import type { Account, CallContext } from '../account.js';
import { readAmount, readCurrency } from '../amount-fields.js';
import { required } from '../field-rules.js';
import { checkItemized } from '../order-fields.js';
import { answerFor } from '../payment-fields.js';
import { paypalRefusal, ProcessorRefusal, Refusal, type RefusalKind } from '../refusal.js';

function namedBy({ attempts, ledger }: Account, request: Fields): Transaction {
  // The field rules let ORIGPPREF through on a credit alone.
  if (request.ORIGPPREF) {
    if (request.ORIGID) throw new Refusal('field', 'send ORIGID or ORIGPPREF, not both');
    const transaction = ledger.find(request.ORIGPPREF);
    if (!transaction) throw new Refusal('origidNotFound');
    return transaction;
  }
  const attempt = attempts.find(required(request, 'ORIGID'));
  if (!attempt) throw new Refusal('origidNotFound');
  if (!attempt.transaction) throw new Refusal('failedOriginal');
  return attempt.transaction;
}

function originalOf(
  account: Account,
  request: Fields,
  kind: RefusalKind,
  types: LedgerEntry['type'][],
): Transaction {
  const original = namedBy(account, request);
  const { type } = original.entry;
  if (types.includes(type)) return original;
  const name = request.ORIGPPREF ? 'ORIGPPREF' : 'ORIGID';
  throw new Refusal(kind, `${name} names a transaction of type ${type}`);
}

function checkOpen({ ledger }: Account, hold: Transaction, kind: RefusalKind): void {
  const { status } = hold.entry;
  if (status === 'voided') throw new ProcessorRefusal(kind, '10600-Authorization voided.');
  if (status === 'expired' || hasLapsed(hold, ledger.now()))
    throw new ProcessorRefusal(kind, '10601-Authorization expired.');
  if (status === 'captured') throw new ProcessorRefusal(kind, '10602-Authorization completed.');
  if (status !== 'open') throw new ProcessorRefusal(kind, `the transaction is ${status}`);
}

/** Without AMT, a call is for the original's whole amount, whatever remains of it. */
function amountOf(request: Fields, { entry }: Transaction): bigint {
  const { AMT, CURRENCY = entry.currency } = request;
  if (readCurrency(CURRENCY) !== entry.currency) throw paypalRefusal(10444);
  checkItemized({ AMT: entry.amount, ...request }, entry.currency);
  const amount = AMT === undefined ? hundredthsOf(entry) : readAmount('AMT', AMT, entry.currency);
  if (amount <= 0n) throw new Refusal('amount', 'AMT must be above zero');
  return amount;
}

function tooHigh(kind: RefusalKind): Refusal {
  return new ProcessorRefusal(kind, '10610-Amount limit exceeded.');
}

export function authorize(
  account: Account,
  request: Fields,
  { requestId, outcome }: CallContext,
): Fields {
  const order = originalOf(account, request, 'authorization', ['order']);
  checkOpen(account, order, 'authorization');
  if (order.children.some(({ entry }) => entry.status === 'open')) {
    throw new ProcessorRefusal('authorization', 'the order has an open authorization');
  }
  const amount = amountOf(request, order);
  if (amount > uncapturedOf(order)) throw tooHigh('authorization');
  if (outcome === 'decline') throw paypalRefusal(10417);
  return answerFor(
    account.ledger.recordUnder(
      order,
      { type: 'authorization', status: 'open', pnref: newPnref(), requestId },
      amount,
    ),
  );
}

export function reauthorize(
  account: Account,
  request: Fields,
  { requestId, outcome }: CallContext,
): Fields {
  const authorization = originalOf(account, request, 'reauthorization', ['authorization']);
  if (authorization.parent)
    throw new Refusal('reauthorization', 'the authorization is under an order');
  checkOpen(account, authorization, 'reauthorization');
  if (account.ledger.now() < latestRenewal(authorization).at + HONOR_PERIOD_MS) {
    throw new ProcessorRefusal('reauthorization', 'the honor period has not ended');
  }
  const amount = amountOf(request, authorization);
  if (isOverCeiling(amount, hundredthsOf(authorization.entry))) throw tooHigh('reauthorization');
  if (outcome === 'decline') throw paypalRefusal(10417);
  const own = { type: 'reauthorization', status: 'open', pnref: newPnref(), requestId } as const;
  return answerFor(account.ledger.recordUnder(authorization, own, amount));
}

export function capture(
  account: Account,
  request: Fields,
  { requestId, outcome }: CallContext,
): Fields {
  const named = originalOf(account, request, 'capture', ['authorization', 'reauthorization']);
  const authorization = originalHold(named);
  checkOpen(account, authorization, 'capture');
  if (named !== latestRenewal(authorization))
    throw new Refusal('capture', "ORIGID must be the latest reauthorization's");
  const amount = amountOf(request, named);
  if (isOverCeiling(total(capturesOf(authorization)) + amount, hundredthsOf(authorization.entry)))
    throw tooHigh('capture');
  if (outcome === 'decline') throw paypalRefusal(10417);

  const status = outcome === 'echeck' ? 'pending' : 'completed';
  const taken = account.ledger.recordUnder(
    named,
    { type: 'capture', status, pnref: newPnref(), requestId },
    amount,
    {
      complete: request.CAPTURECOMPLETE !== 'N',
      paymentType: outcome ?? 'instant',
    },
  );
  updateHolds(taken);
  return answerFor(taken);
}

export function voidHold(account: Account, request: Fields, { requestId }: CallContext): Fields {
  const { ledger } = account;
  const hold = originalOf(account, request, 'void', ['authorization', 'order']);
  checkOpen(account, hold, 'void');
  const { entry } = ledger.recordUnder(
    hold,
    { type: 'void', status: 'completed', pnref: newPnref(), requestId },
    uncapturedOf(hold),
  );
  endHold(ledger, hold, 'voided');
  return { PNREF: entry.pnref ?? '', PPREF: entry.ppref };
}

export function credit(
  account: Account,
  request: Fields,
  { requestId, outcome }: CallContext,
): Fields {
  const payment = originalOf(account, request, 'credit', ['sale', 'capture']);
  const amount = amountOf(request, payment);
  if (
    payment.entry.status !== 'completed' ||
    amount > unrefundedOf(payment) ||
    outcome === 'decline'
  ) {
    throw new ProcessorRefusal('credit', '10009-Transaction refused.');
  }
  const { entry } = account.ledger.recordUnder(
    payment,
    { type: 'refund', status: 'completed', pnref: newPnref(), requestId },
    amount,
  );
  return { PNREF: entry.pnref ?? '', PPREF: entry.ppref };
}
