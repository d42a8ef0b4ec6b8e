import type { Dispute, Operation, ShopRecord } from '../api/records.js';
import { money, spaced } from './formats.js';
import { describeOperation, remarksOn, toneOf } from './operations.js';
import { periodOf } from './schedule.js';
import { ATTENTION, STATUSES, type Tone } from './statuses.js';
import { moment } from './times.js';

export interface HistoryEntry {
  at: string;
  text: string;
  tone: Tone;
  remarks: string[];
}

const ENDINGS: Record<NonNullable<Dispute['outcome']>, [words: string, tone: Tone]> = {
  won: [', which you won', 'good'],
  lost: [', which ended in their favor', 'bad'],
  unknown: [', which has been closed', 'plain'],
};

/** What has ended since it began is listed at its end, where we know that, and names its beginning. */
function timesOf(createdAt: string, endedAt?: string): { at: string; began: string[] } {
  return endedAt
    ? { at: endedAt, began: [`Began ${moment(createdAt)}`] }
    : { at: createdAt, began: [] };
}

function disputeEntry(dispute: Dispute): HistoryEntry {
  const { id, type, reason, status, outcome = 'unknown', createdAt, closedAt } = dispute;
  const [ending, tone] = status === 'open' ? (['', 'bad'] as const) : ENDINGS[outcome];
  const details = [type, reason].flatMap((code) => (code ? spaced(code) : []));
  const { at, began } = timesOf(createdAt, closedAt);
  return {
    at,
    text: `The buyer opened a case${ending}`,
    tone,
    remarks: [...began, `Case ${id}`, ...details],
  };
}

function operationEntry(operation: Operation, currency: string): HistoryEntry {
  const { at, began } = timesOf(operation.createdAt, operation.failedAt);
  return {
    at,
    text: describeOperation(operation, currency),
    tone: toneOf(operation),
    remarks: [...began, ...remarksOn(operation, currency)],
  };
}

function beginningOf(record: ShopRecord): string {
  if ('items' in record)
    return record.pricedBy === 'merchant' ? 'You asked for this charge' : 'The checkout began';
  return 'payments' in record ? 'The profile was asked for' : 'The buyer agreed to later charges';
}

/** Returns what has happened to a record, oldest first. */
export function historyOf(record: ShopRecord): HistoryEntry[] {
  const { operations, currency, createdAt } = record;
  const entries: HistoryEntry[] = [
    { at: createdAt, text: beginningOf(record), tone: 'plain', remarks: [] },
    ...operations.map((operation) => operationEntry(operation, currency)),
  ];
  if ('items' in record) entries.push(...record.disputes.map(disputeEntry));
  if ('items' in record && record.shipped) {
    const { at, tracking } = record.shipped;
    const remarks = tracking ? [`Tracking: ${tracking}`] : [];
    entries.push({ at, text: 'Marked as shipped', tone: 'good', remarks });
  }
  return entries.sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

function factsOf(record: ShopRecord): string[] {
  const facts = [
    ...historyOf(record).map(({ text }) => text),
    `The status is now “${STATUSES[record.status][0]}”`,
    ...record.attention.map(({ reason }) => ATTENTION[reason]),
  ];
  if ('items' in record && record.shipped?.tracking)
    facts.push(`The tracking number is now ${record.shipped.tracking}`);
  if ('payments' in record) {
    facts.push(`It now pays ${money(record.amount, record.currency)} ${periodOf(record)}`);
    facts.push(...record.payments.map(({ number, status }) => `Payment ${number}: ${status}`));
  }
  return facts;
}

/** Says what is new in a later version of a record, in sentences with no full stop. */
export function changesBetween(before: ShopRecord, after: ShopRecord): string[] {
  const known = factsOf(before);
  // Each known fact is crossed off once, so that a second refund of the same amount is news.
  const changes = factsOf(after).filter((fact) => {
    const index = known.indexOf(fact);
    return index < 0 || known.splice(index, 1).length === 0;
  });
  const isShipped = (record: ShopRecord): boolean => 'items' in record && Boolean(record.shipped);
  const alertsIn = (record: ShopRecord): number =>
    'alerts' in record ? (record.alerts?.length ?? 0) : 0;
  if (isShipped(before) && !isShipped(after)) changes.push('It is no longer marked as shipped');
  if (changes.length > 0) return changes;
  if (after.attention.length < before.attention.length) return ['It was marked as checked'];
  return alertsIn(after) < alertsIn(before) ? ['An alert was dismissed'] : [];
}
