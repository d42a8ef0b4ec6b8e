import { ControlError } from '../../control-error.js';
import type { Fields } from '../../fields.js';
import type { Buyer } from '../../paypal/approval.js';
import { newPnref } from '../../paypal/ids.js';
import type { Ledger, Transaction } from '../../paypal/ledger.js';
import { takePayment } from '../../paypal/payments.js';
import { readAmount } from '../amount-fields.js';
import { dueDate, readDate } from './schedule.js';

export interface ProfileEntry {
  id: string;
  status:
    'ACTIVE' | 'DEACTIVATED BY MERCHANT' | 'EXPIRED' | 'TOO MANY FAILURES' | 'PROFILE TERMINATED';
  /** PROFILENAME, AMT, START and the rest, as the merchant last sent them. */
  terms: Fields;
  payments: { pnref: string; amount: string; at: number; paid: boolean }[];
}

export interface Profile extends ProfileEntry {
  buyer: Buyer;
  /** What the buyer agreed to, if PayPal runs the profile. */
  description?: string;
  /** Periods that have passed since START. */
  periods: number;
  /** How many of the next payments are to be declined. */
  failuresAhead: number;
  /** Those that OPTIONALTRX took, outside the schedule. */
  optionalPayments?: ProfileEntry['payments'];
}

export type ProfileEvent =
  | {
      name:
        'created' | 'skipped' | 'failed' | 'suspended' | 'failedTooOften' | 'expired' | 'canceled';
    }
  | { name: 'paid'; payment: Transaction; at: number };

/** True of RecurringPayments. The gateway runs a RecurringBilling profile, and PayPal never sees it. */
export function isRunByPayPal(profileId: string | undefined): boolean {
  return profileId?.startsWith('I-') ?? false;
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

  constructor(
    private readonly ledger: Ledger,
    private readonly onEvent: (profile: Profile, event: ProfileEvent) => void,
  ) {}

  add(profile: Profile): void {
    this.byId.set(profile.id, profile);
    this.#tell(profile, { name: 'created' });
  }

  /** The merchant's cancel only suspends a profile, which can be reactivated. */
  suspend(profile: Profile): void {
    profile.status = 'DEACTIVATED BY MERCHANT';
    this.#tell(profile, { name: 'suspended' });
  }

  /** The subscriber's cancel, which is for good. */
  terminate(id: string): void {
    const profile = this.#known(id);
    if (!isRunByPayPal(id)) {
      throw new ControlError(
        'not_allowed',
        'PayPal does not know a RecurringBilling profile. Its subscriber cancels the agreement.',
      );
    }
    this.runDuePayments();
    if (profile.status === 'PROFILE TERMINATED' || profile.status === 'EXPIRED')
      throw new ControlError('not_allowed', `This profile has ended, as ${profile.status}.`);
    profile.status = 'PROFILE TERMINATED';
    this.#tell(profile, { name: 'canceled' });
  }

  list(): ProfileEntry[] {
    return Array.from(this.byId.values(), ({ id, status, terms, payments }) =>
      structuredClone({ id, status, terms, payments }),
    );
  }

  failNextPayment(id: string): void {
    this.#known(id).failuresAhead += 1;
  }

  collect(profile: Profile, amount: string, at: number): ProfileEntry['payments'][number] {
    if (profile.failuresAhead > 0) {
      profile.failuresAhead -= 1;
      // PayPal tries again for some days before it gives up. Here those days take no time.
      this.#tell(profile, { name: 'skipped' });
      this.#tell(profile, { name: 'failed' });
      return { pnref: newPnref(), amount, at, paid: false };
    }
    const currency = profile.terms.CURRENCY ?? 'USD';
    const order = { total: readAmount('AMT', amount, currency), currency };
    const payment = takePayment(this.ledger, {
      type: 'sale',
      order,
      buyer: profile.buyer,
      references: { profileId: profile.id },
    });
    this.#tell(profile, { name: 'paid', payment, at });
    return { pnref: payment.entry.pnref ?? '', amount, at, paid: true };
  }

  /** Payments missed while a profile was not active are never collected. */
  runDuePayments(): void {
    for (const profile of this.byId.values()) {
      const { AMT = '', TERM, MAXFAILPAYMENTS } = profile.terms;
      while (nextPaymentOf(profile) <= this.ledger.now()) {
        const due = nextPaymentOf(profile);
        profile.periods += 1;
        if (profile.status !== 'ACTIVE') continue;
        const payment = this.collect(profile, AMT, due);
        profile.payments.push(payment);
        if (!payment.paid && failuresOf(profile) === Number(MAXFAILPAYMENTS)) {
          profile.status = 'TOO MANY FAILURES';
          this.#tell(profile, { name: 'failedTooOften' });
        } else if (profile.payments.length === Number(TERM)) {
          profile.status = 'EXPIRED';
          this.#tell(profile, { name: 'expired' });
        }
      }
    }
  }

  #known(id: string): Profile {
    const profile = this.byId.get(id);
    if (profile) return profile;
    throw new ControlError('unknown_id', 'No profile has that id.');
  }

  #tell(profile: Profile, event: ProfileEvent): void {
    if (isRunByPayPal(profile.id)) this.onEvent(profile, event);
  }
}
