import type { Quote } from '../../checkouts/quote.js';
import { PayflowCheckoutError, quote } from '../../errors.js';
import type { Language } from '../../languages.js';
import { formatAmount, type Currency } from '../../money.js';
import { totalOf } from '../../orders/order.js';
import { readTypedAmount } from '../../orders/typed-numbers.js';

export class PriceChangedError extends PayflowCheckoutError {
  readonly amount: string;
  readonly currency: Currency;

  constructor(
    shownAmount: string,
    readonly current: Quote,
  ) {
    const { currency } = current.order;
    const amount = formatAmount(totalOf(current.order), currency);
    super('price_changed', `The total is ${amount} ${currency}, not ${quote(shownAmount)}`);
    this.amount = amount;
    this.currency = currency;
  }

  advice({ text, money }: Language): string {
    return text('newTotal', { amount: money(this.amount, this.currency) });
  }
}

function isTotal(shownAmount: string, { order }: Quote): boolean {
  try {
    return readTypedAmount(shownAmount, order.currency) === totalOf(order);
  } catch {
    // Such as 12.50, for an item that is now priced in yen.
    return false;
  }
}

/**
 * Only the whole total passes, with any flat shipping and tax. If the lines' sum passed too, a
 * price could rise by the cost of shipping unnoticed.
 */
export function checkShownAmount(shownAmount: string | undefined, current: Quote): void {
  if (shownAmount !== undefined && !isTotal(shownAmount, current))
    throw new PriceChangedError(shownAmount, current);
}
