import { ControlError } from '../../control-error.js';
import type { Fields } from '../../fields.js';
import type { Buyer } from '../../paypal/approval.js';
import { newPnref } from '../../paypal/ids.js';
import type { Ledger } from '../../paypal/ledger.js';
import { takePayment } from '../../paypal/payments.js';
import { readAmount } from '../amount-fields.js';
import { dueDate, readDate } from './schedule.js';

export interface ProfileEntry {
  id: string;
  status: 'ACTIVE' | 'DEACTIVATED BY MERCHANT' | 'EXPIRED' | 'TOO MANY FAILURES';
  /** PROFILENAME, AMT, START and the rest, as the merchant last sent them. */
  terms: Fields;
  payments: { pnref: string; amount: string; at: number; paid: boolean }[];
}

export interface Profile extends ProfileEntry {
  buyer: Buyer;
  /** Periods that have passed since START. */
  periods: number;
  /** How many of the next payments are to be declined. */
  failuresAhead: number;
}

export function nextPaymentOf({ terms, periods }: Profile): number {
  return dueDate(readDate(terms.START ?? ''), periods, terms.PAYPERIOD ?? '', terms.FREQUENCY);
}

export function failuresOf({ payments }: Profile): number {
  return payments.filter(({ paid }) => !paid).length;
}

/** The recurring profiles, and the payments that fall due on them. */
export class Profiles {
  readonly byId = new Map<string, Profile>();

  constructor(private readonly ledger: Ledger) {}

  list(): ProfileEntry[] {
    return Array.from(this.byId.values(), ({ id, status, terms, payments }) =>
      structuredClone({ id, status, terms, payments }),
    );
  }

  failNextPayment(id: string): void {
    const profile = this.byId.get(id);
    if (!profile) throw new ControlError('unknown_id', 'No profile has that id.');
    profile.failuresAhead += 1;
  }

  collect(profile: Profile, amount: string, at: number): ProfileEntry['payments'][number] {
    if (profile.failuresAhead > 0) {
      profile.failuresAhead -= 1;
      return { pnref: newPnref(), amount, at, paid: false };
    }
    const currency = profile.terms.CURRENCY ?? 'USD';
    const order = { total: readAmount('AMT', amount, currency), currency };
    const { entry } = takePayment(this.ledger, {
      type: 'sale',
      order,
      buyer: profile.buyer,
      references: { profileId: profile.id },
    });
    return { pnref: entry.pnref ?? '', amount, at, paid: true };
  }

  /** Payments missed while a profile was not active are never collected. */
  runDuePayments(): void {
    for (const profile of this.byId.values()) {
      const { AMT = '', TERM, MAXFAILPAYMENTS } = profile.terms;
      for (; nextPaymentOf(profile) <= this.ledger.now(); profile.periods += 1) {
        if (profile.status !== 'ACTIVE') continue;
        const payment = this.collect(profile, AMT, nextPaymentOf(profile));
        profile.payments.push(payment);
        if (profile.payments.length === Number(TERM)) profile.status = 'EXPIRED';
        if (!payment.paid && failuresOf(profile) === Number(MAXFAILPAYMENTS))
          profile.status = 'TOO MANY FAILURES';
      }
    }
  }
}
