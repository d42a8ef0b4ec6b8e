import { present, type Fields } from '../../fields.js';
import { newPnref } from '../../paypal/ids.js';
import { pendingReasonOf, type LedgerEntry, type Transaction } from '../../paypal/ledger.js';
import type { Account } from '../account.js';
import type { Attempt, Attempts } from '../attempts.js';
import { Refusal } from '../refusal.js';

const SEARCHED_MS = 30 * 24 * 60 * 60 * 1000;

const TRANSSTATES: Record<LedgerEntry['status'], string> = {
  open: '3',
  pending: '6',
  completed: '8',
  failed: '11',
  captured: '9',
  voided: '1003',
  expired: '1003',
  canceled: '1006',
};

export function inquire({ attempts, behaviour }: Account, request: Fields): Fields {
  const attempt = findAttempt(attempts, request);
  const { transaction } = attempt;
  const high = request.VERBOSITY === 'HIGH';
  return present({
    PNREF: newPnref(),
    ORIGRESULT: attempt.result,
    ORIGPNREF: attempt.pnref,
    TRANSSTATE: stateOf(attempt, behaviour.inquiryDetails),
    AMT: high ? attempt.amount : undefined,
    ...(high && behaviour.inquiryDetails && transaction && assumedFields(transaction)),
  });
}

function findAttempt(attempts: Attempts, request: Fields): Attempt {
  const { ORIGID, CUSTREF, STARTTIME, ENDTIME } = request;
  if (ORIGID) {
    const attempt = attempts.find(ORIGID);
    if (!attempt) throw new Refusal('origidNotFound');
    return attempt;
  }
  if (!CUSTREF) throw new Refusal('field', 'ORIGID or CUSTREF is required');
  const to = ENDTIME ? readTime('ENDTIME', ENDTIME) + 999 : attempts.now();
  const from = STARTTIME ? readTime('STARTTIME', STARTTIME) : to - SEARCHED_MS;
  if (from > to || to - from > SEARCHED_MS) {
    throw new Refusal('field', 'STARTTIME must be within the 30 days before ENDTIME');
  }
  const attempt = attempts.latest(CUSTREF, from, to);
  if (!attempt) throw new Refusal('custrefNotFound');
  return attempt;
}

function readTime(name: string, text: string): number {
  const time = Date.parse(text.replace(/^(....)(..)(..)(..)(..)(..)$/, '$1-$2-$3T$4:$5:$6Z'));
  if (Number.isNaN(time)) throw new Refusal('field', `${name} is not a real time`);
  return time;
}

function stateOf({ result, transaction }: Attempt, detailed: boolean): string {
  if (!transaction) return result === '0' ? '0' : '1';
  const { status } = transaction.entry;
  // The real gateway may call an eCheck settled as soon as PayPal has accepted it.
  return TRANSSTATES[status === 'pending' && !detailed ? 'completed' : status];
}

/** No document says that the real gateway returns these. */
function assumedFields({ entry, paymentType }: Transaction): Partial<Fields> {
  return {
    ORIGPPREF: entry.ppref,
    PAYMENTTYPE: paymentType,
    PENDINGREASON: entry.status === 'completed' ? 'completed' : pendingReasonOf(entry),
  };
}
