import { createHmac } from 'node:crypto';
import type { RestLogin } from '../../settings.js';
import type { NamedOption, Purchase } from '../calls.js';
import type { CallbackAnswer, ShippingQuestion } from '../shipping-callback.js';
import { offer } from './shipping-callback.js';

// `doctor --full` stores no checkout, but PayPal must call the running server to prove that it can.

/** Stands in the callback's address where a checkout's id would. */
export const TRIAL_ID = 'doctor';

export const trialSecretOf = ({ clientSecret }: RestLogin): string =>
  createHmac('sha256', clientSecret).update('trial shipping callback').digest('hex');

const SLOW = { id: 'slow', label: 'Slow', amount: 25 };

export const TRIAL_OPTIONS: NamedOption[] = [SLOW, { id: 'fast', label: 'Fast', amount: 50 }];

export function trialBill(shipping: number): Pick<Purchase, 'amount' | 'bill'> {
  const items = [{ name: 'Test', unitPrice: 100, quantity: 1 }];
  return {
    amount: 100 + shipping,
    bill: { items, shipping, tax: 0, handling: 0, insurance: 0, discount: 0 },
  };
}

export function answerTrial({ token, option }: ShippingQuestion): CallbackAnswer {
  const { id, amount } = TRIAL_OPTIONS.find((each) => each.id === option) ?? SLOW;
  return offer(token, { currency: 'USD', ...trialBill(amount) }, TRIAL_OPTIONS, id);
}
