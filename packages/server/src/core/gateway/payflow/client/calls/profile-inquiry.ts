import type { CallFormat } from '../call-format.js';
import { readPayments, type ProfilePayment } from './payment-history.js';
import {
  PAY_PERIODS,
  PERIOD_NAMES,
  writeProfileAction,
  type PayPeriod,
  type ProfileParams,
} from './profile-changes.js';

/** PayPal's guides show ACTIVE, PENDING and PROFILE TERMINATED. The others are assumed. */
const STATUSES = {
  ACTIVE: 'active',
  // PayPal is still setting the profile up, which neither starts nor stops it.
  PENDING: undefined,
  'PROFILE TERMINATED': 'canceled',
  'DEACTIVATED BY MERCHANT': 'canceled',
  EXPIRED: 'expired',
  'TOO MANY FAILURES': 'suspended',
  'VENDOR INACTIVE': 'suspended',
} as const;

export interface ProfileDetails {
  /** Missing for PENDING, and for a status that we do not know: see `fields.STATUS`. */
  status?: (typeof STATUSES)[keyof typeof STATUSES];
  name?: string;
  amount?: string;
  period?: PayPeriod;
  /** Dates are written `2027-01-31`. */
  start?: string;
  nextPayment?: string;
  end?: string;
  term?: number;
  paymentsLeft?: number;
  totalPaid?: string;
  failedPayments?: number;
  maxFailedPayments?: number;
  retryDays?: number;
}

const dateOf = (text?: string): string | undefined =>
  text?.replace(/^(\d\d)(\d\d)(\d{4})$/, '$3-$1-$2');
const countOf = (text = ''): number | undefined => (/^\d+$/.test(text) ? Number(text) : undefined);

export const getProfile: CallFormat<ProfileParams, ProfileDetails> = {
  write: (writer, params) => writeProfileAction(writer, 'I', params),
  read: (fields) => ({
    status: Object.entries(STATUSES).find(([name]) => name === fields.STATUS?.toUpperCase())?.[1],
    name: fields.PROFILENAME,
    amount: fields.AMT,
    period: PERIOD_NAMES.find((name) => PAY_PERIODS[name] === fields.PAYPERIOD),
    start: dateOf(fields.START),
    nextPayment: dateOf(fields.NEXTPAYMENT),
    end: dateOf(fields.END),
    term: countOf(fields.TERM),
    paymentsLeft: countOf(fields.PAYMENTSLEFT),
    totalPaid: fields.AGGREGATEAMT,
    failedPayments: countOf(fields.NUMFAILPAYMENTS),
    maxFailedPayments: countOf(fields.MAXFAILPAYMENTS),
    retryDays: countOf(fields.RETRYNUMDAYS),
  }),
  essential: [],
};

export const getProfilePayments: CallFormat<ProfileParams, { payments: ProfilePayment[] }> = {
  write(writer, params) {
    writeProfileAction(writer, 'I', params);
    writer.set('PAYMENTHISTORY', 'Y');
  },
  read: (fields) => ({ payments: readPayments(fields) }),
  essential: [],
};
