import { addressOf } from '../api/requests.js';

/**
 * A request that moves money, from before it is sent until its outcome is known. While a record has
 * one, no tab of this browser makes a new key for that record.
 */
export interface Unanswered {
  recordId: string;
  key: string;
  path: string;
  body: object;
  /** The words of the button that confirmed it, such as "Refund $10.00". */
  label: string;
  /** What to add to its outcome, where it is one part of a larger amount. */
  rest?: string;
  /** The screen from which it was sent. */
  href: string;
  /** When it was last sent. */
  sentAt: number;
  /** How many operations the record had before. */
  operations: number;
  /** Set once the server has said that it has the request, and waits for PayPal. A profile's has no order. */
  accepted?: { orderId?: string; operationId: string };
}

/** One entry for each record, so that two tabs never write over each other's. */
const entryOf = (recordId: string): string => `payflow-desk ${addressOf('.')} ${recordId}`;

export function unansweredOn(recordId: string): Unanswered | undefined {
  try {
    return (JSON.parse(localStorage.getItem(entryOf(recordId)) ?? 'null') ?? undefined) as
      Unanswered | undefined;
  } catch {
    // Where storage is off, `keep` has let nothing be sent.
    return undefined;
  }
}

export function allUnanswered(): Unanswered[] {
  const prefix = entryOf('');
  try {
    return Object.keys(localStorage)
      .filter((entry) => entry.startsWith(prefix))
      .flatMap((entry) => unansweredOn(entry.slice(prefix.length)) ?? []);
  } catch {
    return [];
  }
}

export function keep(request: Unanswered): void {
  try {
    localStorage.setItem(entryOf(request.recordId), JSON.stringify(request));
  } catch {
    throw new Error(
      'Nothing was sent, because this browser cannot keep a note of the request. Allow this site to store data, and try again.',
    );
  }
}

export function forget({ recordId, key }: Unanswered): void {
  if (unansweredOn(recordId)?.key === key) localStorage.removeItem(entryOf(recordId));
}

/** Notes that the server has the request, unless another tab has since learned its outcome. */
export function markAccepted(request: Unanswered, accepted: Unanswered['accepted']): void {
  if (unansweredOn(request.recordId)?.key !== request.key) return;
  try {
    keep({ ...request, accepted });
  } catch {
    // The earlier note stands, and sending the request again tells its outcome too.
  }
}
