import type { Address } from '../orders/address.js';
import type { NamedOption, Purchase } from './calls.js';

export interface ShippingQuestion {
  token?: string;
  /** PayPal keeps the name and the street back until the buyer approves. */
  address: Partial<Address>;
  /** The id of the option picked so far. The first call has none. */
  option?: string;
}

export interface CallbackAnswer {
  status: 200 | 422;
  body: object;
}

/** How PayPal's page asks for shipping and tax, and how it is answered. */
export interface ShippingCallback {
  readQuestion(body: unknown): ShippingQuestion;
  offer(
    token: string | undefined,
    purchase: Purchase,
    options: NamedOption[],
    chosen: string,
  ): CallbackAnswer;
  refuse(wrongPart?: 'country' | 'state'): CallbackAnswer;
  /** Answers for the order of `doctor --full`, under an `id` that no checkout has. */
  trial?: { id: string; secret: string; answer(question: ShippingQuestion): CallbackAnswer };
}
