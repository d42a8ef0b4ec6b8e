import { createHash } from 'node:crypto';
import { PayflowCheckoutError } from '../../core/errors.js';
import { firstIdAt } from '../../core/ids.js';
import { isInDoubt, type Operation } from '../../core/journal/operation.js';
import { idempotencyClaim, type StoredRecord } from '../../core/journal/record.js';
import type { Repository } from '../../core/journal/repository.js';
import { formatAmount, type Currency } from '../../core/money.js';
import type { Core } from '../../core/open.js';
import { readAmount } from '../../core/orders/amounts.js';
import { DAY, isoTime } from '../../core/time.js';

// A command that is typed again gets a new idempotency key, so only these checks stop a duplicate.
// They count requests that succeeded too, since the server resolves most unknown outcomes in
// seconds.

/** How far back to look for a duplicate charge: over a weekend, but not to last week's regular one. */
const BILLING_WINDOW = 4 * DAY;

const BATCH = 500;

type Records = Pick<Core, 'checkouts' | 'agreements' | 'profiles' | 'now'>;

/** A request to move money. `id` names an agreement for `charge` and `profile`, and else a checkout. */
export interface Move {
  type: 'capture' | 'refund' | 'authorization' | 'charge' | 'profile';
  id: string;
  amount?: string;
  captureId?: string;
  reference?: string;
}

/** An earlier request of the same kind, on the same checkout or agreement. */
interface EarlierRequest {
  recordId: string;
  operation: Operation;
  amount: number;
  currency: Currency;
  /** True if it matches the new request, leaving the amount aside. */
  isAlike: boolean;
}

/** The command failed after its call may have been stored, so the server may still send it. */
export class InDoubtError extends Error {}

/** Ready to paste into a shell. */
export function keyFlag(key: string): string {
  return `--key ${/^[\w.:/-]+$/.test(key) ? key : `'${key.replaceAll("'", "'\\''")}'`}`;
}

/** Returns the agreement's records that are in `doubtful` status, or were made after `since`. */
async function madeOn<R extends StoredRecord & { agreementId?: string }>(
  records: Repository<R>,
  baid: string,
  doubtful: R['status'],
  since: number,
): Promise<R[]> {
  const found: R[] = [];
  for (const filter of [{ status: doubtful }, { from: firstIdAt(records.kind.prefix, since) }]) {
    let batch: R[] = [];
    do {
      batch = await records.list({ ...filter, before: batch.at(-1)?.id, limit: BATCH });
      found.push(...batch.filter(({ agreementId }) => agreementId === baid));
    } while (batch.length === BATCH);
  }
  return found;
}

async function earlierRequestsLike(
  { checkouts, agreements, profiles, now }: Records,
  { type, id, captureId, reference }: Move,
): Promise<EarlierRequest[]> {
  if (type !== 'charge' && type !== 'profile') {
    const { id: recordId, operations, order } = await checkouts.lookUp(id);
    return operations
      .filter((operation) => operation.type === type && operation.parentId)
      .map((operation) => ({
        recordId,
        operation,
        amount: operation.amount,
        currency: order.currency,
        isAlike: captureId === undefined || captureId === operation.parentId,
      }));
  }
  const { baid, currency, checkoutId } = await agreements.lookUp(id);
  const since = now() - BILLING_WINDOW;
  if (type === 'profile') {
    return (await madeOn(profiles, baid, 'creating', since)).flatMap(
      ({ id: recordId, status, schedule: { amount }, operations: [operation] }) =>
        operation ? { recordId, operation, amount, currency, isAlike: status === 'active' } : [],
    );
  }
  return (await madeOn(checkouts, baid, 'processing', since)).flatMap(
    ({ id: recordId, order, operations: [operation] }) => {
      if (!operation || recordId === checkoutId) return [];
      const isAlike = order.reference === reference;
      return { recordId, operation, amount: operation.amount, currency, isAlike };
    },
  );
}

/**
 * Returns the first unused key of a series that identical commands share. Call it before
 * `refuseRepeat`. A concurrent command is then either stored already, so that the check sees it, or
 * gets the same key, which the database gives to one request only.
 */
export async function nextKeyFor(
  { checkouts, agreements, store }: Pick<Core, 'checkouts' | 'agreements' | 'store'>,
  { type, id, amount, reference }: Move,
): Promise<string> {
  const record = await (type === 'charge' || type === 'profile' ? agreements : checkouts).lookUp(
    id,
  );
  const series = createHash('sha256')
    .update(JSON.stringify([type, record.id, Number(amount), reference]))
    .digest('hex')
    .slice(0, 20);
  for (let turn = 1; ; turn += 1) {
    const key = `cli-${series}-${turn}`;
    if (!(await store.readKey(idempotencyClaim(key)))) return key;
  }
}

/**
 * Throws if a request with a new key may repeat an earlier one. A `--key` of the user's own marks a
 * repeat as intended, but does not override an unknown outcome.
 */
export async function refuseRepeat(
  records: Records,
  move: Move,
  hasOwnKey: boolean,
): Promise<void> {
  const earlier = await earlierRequestsLike(records, move);
  const name = ({ operation, amount, currency }: EarlierRequest): string =>
    `The ${move.type} of ${formatAmount(amount, currency)} ${currency} made at ${isoTime(operation.createdAt)}`;
  const group = move.type === 'profile' ? 'profiles ' : '';

  const doubt = earlier.find(({ operation }) => isInDoubt(operation));
  if (doubt) {
    const look = `payflow-checkout ${group ? 'profiles show' : 'inquire'} ${doubt.recordId}`;
    throw new PayflowCheckoutError(
      'invalid_state',
      `${name(doubt)} may have gone through, so nothing was sent. The running server keeps asking; check with "${look}". If it stays unknown, look in the PayPal account and record what you find with "payflow-checkout ${group}resolve"`,
    );
  }
  if (hasOwnKey) return;
  const duplicate = earlier.find(
    ({ operation, amount, currency, isAlike }) =>
      isAlike &&
      operation.status !== 'failed' &&
      // With no amount it takes all that remains, and a repeat finds nothing left.
      move.amount !== undefined &&
      readAmount('amount', move.amount, currency) === amount,
  );
  if (duplicate) {
    throw new PayflowCheckoutError(
      'invalid_state',
      `${name(duplicate)} was accepted, and this looks like a repeat, so nothing was sent. See "payflow-checkout ${group}show ${duplicate.recordId}". If you do mean another, add --key with a new name of your choice`,
    );
  }
}
