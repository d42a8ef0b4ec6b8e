import { field } from '../parts/fields.js';
import type { Agreement, Order, Page, Profile } from '../api/records.js';
import { get, pathOf } from '../api/requests.js';
import { money, nameOf, numberOf } from '../words/formats.js';
import { periodOf } from '../words/schedule.js';
import { on, type Action } from './action.js';

/** A charge carries the agreement's buyer, and so is among that buyer's orders. */
export async function latestOrders({ id, buyer }: Agreement): Promise<Order[]> {
  if (!buyer?.email) return [];
  const { data } = await get<Page<Order>>(pathOf('checkouts'), { search: buyer.email });
  return data.filter(({ agreementId }) => agreementId === id);
}

/** `shown` are the agreement's orders that the merchant can see. */
export function charge(agreement: Agreement, shown: Order[]): Action {
  const { buyer, description, currency } = agreement;
  return {
    ...on(agreement, 'charge'),
    title: `Charge ${nameOf(buyer) ?? 'the buyer'}`,
    explanation: 'This charges the buyer at once, without asking them, and makes a new order.',
    amount: { value: '', hint: `The buyer agreed to “${description}”.` },
    fields: field({ name: 'description', label: 'What it is for (optional)', maxLength: 1000 }),
    body: (values) => ({ ...values, currency }),
    // A charge is a record of its own, and leaves the agreement's version as it was.
    otherChanges: async () =>
      (await latestOrders(agreement))
        .filter(({ id }) => !shown.some((order) => order.id === id))
        .map(
          (order) => `Order ${numberOf(order)} is a new charge of ${money(order.amount, currency)}`,
        ),
    verb: 'Charge',
  };
}

export function cancelAgreement(agreement: Agreement): Action {
  return {
    ...on(agreement, 'cancel'),
    title: 'Cancel this agreement',
    explanation: `You can never charge ${nameOf(agreement.buyer) ?? 'the buyer'} under it again. Nothing is refunded.`,
    verb: 'Cancel agreement',
    done: 'The agreement was canceled already.',
    cannotBeUndone: true,
  };
}

export function cancelProfile(profile: Profile): Action {
  const { amount, currency } = profile;
  return {
    ...on(profile, 'cancel'),
    title: 'Cancel this profile',
    explanation: `This stops the payments of ${money(amount, currency)} ${periodOf(profile)}. Nothing is refunded.`,
    verb: 'Cancel profile',
    done: 'The profile was canceled already.',
    cannotBeUndone: true,
  };
}

export function reactivateProfile(profile: Profile): Action {
  const { amount, currency } = profile;
  return {
    ...on(profile, 'reactivate'),
    title: 'Reactivate this profile',
    explanation: `This starts the payments of ${money(amount, currency)} ${periodOf(profile)} again.`,
    fields: field({ name: 'start', type: 'date', label: 'Next payment, after today (optional)' }),
    verb: 'Reactivate',
  };
}

export function retryPayment(profile: Profile, payment: Profile['payments'][number]): Action {
  return {
    ...on(profile, 'retry'),
    title: `Retry payment ${payment.number}`,
    explanation: 'This charges the buyer at once for the payment that failed.',
    amount: { value: payment.amount ?? profile.amount },
    body: () => ({ paymentNumber: payment.number }),
    verb: 'Retry',
  };
}
