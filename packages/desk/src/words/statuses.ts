import type { Agreement, Order, Profile } from '../api/records.js';

export type Tone = 'good' | 'info' | 'warn' | 'bad' | 'plain';

type Status = (Order | Agreement | Profile)['status'];

export const STATUSES: Record<Status, [label: string, tone: Tone]> = {
  open: ['Not paid yet', 'plain'],
  review: ['Buyer reviewing', 'plain'],
  processing: ['Outcome unknown', 'warn'],
  paid: ['Paid', 'good'],
  authorized: ['Authorized', 'info'],
  ordered: ['Ordered', 'info'],
  agreed: ['Agreed', 'good'],
  pending: ['Pending', 'warn'],
  canceled: ['Canceled', 'plain'],
  expired: ['Expired', 'plain'],
  failed: ['Failed', 'bad'],
  voided: ['Voided', 'plain'],
  refunded: ['Refunded', 'plain'],
  reversed: ['Reversed', 'bad'],
  active: ['Active', 'good'],
  creating: ['Being set up', 'warn'],
  suspended: ['Suspended', 'bad'],
};

export const ATTENTION: Record<Order['attention'][number]['reason'], string> = {
  unknown_outcome: 'PayPal has not confirmed the outcome',
  still_pending: 'Pending for too long',
  other_account: 'Waiting for another account’s login',
  possible_duplicate: 'May have happened twice',
  conflicting_answer: 'PayPal’s reports disagree',
  missing_agreement: 'The agreement’s ID is missing',
  approval_changed: 'The buyer or the address changed while paying',
  unpaid_profile: 'The first payment failed',
  unmatched_notification: 'PayPal reported something unexpected',
};
