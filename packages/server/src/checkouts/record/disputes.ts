import type { Dispute } from '../../gateway/notifications.js';
import type { Notice } from '../../journal/notice.js';
import type { Checkout } from './checkout.js';

export interface CheckoutDispute extends Dispute {
  status: 'open' | 'closed';
  ppref?: string;
  createdAt: number;
}

function endsCase({ status }: Notice): boolean {
  return status === 'canceled_reversal' || status === 'dispute_closed' || status === 'charged_back';
}

/** The cases that the buyer has opened. They follow from the notices, so their order does not matter. */
export function disputesOf({ notices, status }: Checkout): CheckoutDispute[] {
  const openings = notices.filter(
    (notice) => notice.status === 'disputed' && notice.state === 'done',
  );
  return openings.map((opening, count) => {
    const { dispute, ppref, receivedAt } = opening;
    // An ending that names no case belongs to the first, and to any that was open when it came.
    const isEnded = notices.some(
      (notice, index) =>
        endsCase(notice) &&
        (notice.dispute && dispute
          ? notice.dispute.id === dispute.id
          : count === 0 || index > notices.indexOf(opening)),
    );
    const isClosed = isEnded || status === 'refunded';
    return {
      id: ppref ?? '',
      ...dispute,
      status: isClosed ? 'closed' : 'open',
      ppref,
      createdAt: receivedAt,
    };
  });
}
