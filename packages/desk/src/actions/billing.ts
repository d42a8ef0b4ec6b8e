import { field } from '../parts/fields.js';
import type { Agreement, Profile } from '../api/records.js';
import { pathOf } from '../api/requests.js';
import { money, nameOf } from '../words/formats.js';
import { periodOf } from '../words/schedule.js';
import type { Action } from './action.js';

export function charge(agreement: Agreement): Action {
  const { id, buyer, description, currency } = agreement;
  return {
    record: agreement,
    path: pathOf('agreements', id, 'charge'),
    title: `Charge ${nameOf(buyer) ?? 'the buyer'}`,
    explanation: 'This takes the money at once, without asking the buyer, and makes a new order.',
    amount: { value: '', hint: `The buyer agreed to “${description}”.` },
    fields: field({ name: 'description', label: 'What it is for (optional)', maxLength: 1000 }),
    body: (values) => ({ ...values, currency }),
    verb: 'Charge',
  };
}

export function cancelAgreement(agreement: Agreement): Action {
  return {
    record: agreement,
    path: pathOf('agreements', agreement.id, 'cancel'),
    title: 'Cancel this agreement',
    explanation: `You can never charge ${nameOf(agreement.buyer) ?? 'the buyer'} under it again. Nothing is refunded.`,
    verb: 'Cancel agreement',
    done: 'The agreement was canceled already.',
    cannotBeUndone: true,
  };
}

export function cancelProfile(profile: Profile): Action {
  const { id, amount, currency } = profile;
  return {
    record: profile,
    path: pathOf('profiles', id, 'cancel'),
    title: 'Cancel this profile',
    explanation: `This stops the payments of ${money(amount, currency)} ${periodOf(profile)}. Nothing is refunded.`,
    verb: 'Cancel profile',
    done: 'The profile was canceled already.',
    cannotBeUndone: true,
  };
}
