import type { BillingContext } from '../billing/context.js';
import type { Shelf } from '../../shop/sheets/sheets.js';
import type { ShippingOptionInput } from '../orders/shipping-options.js';
import type { BacklogStore } from '../store/backlog-store.js';
import type { MovementStore } from '../store/movement-store.js';
import type { StockStore } from '../store/count-store.js';
import type { StrayStore } from '../store/unmatched-store.js';
import type { CheckoutRepository } from './repository.js';
import type { CheckoutRecord } from './views/merchant.js';

export interface Refusal {
  /** Shown to the buyer. */
  refuse: string;
}

export interface PaymentCallbacks {
  /**
   * Offers ways to ship to `checkout.shippingAddress`, once the buyer has given it to PayPal. An
   * empty list refuses the address. Returning nothing leaves it to the rates file, if there is one.
   */
  quoteShipping?: (
    checkout: CheckoutRecord,
  ) => Promise<ShippingOptionInput[] | undefined> | ShippingOptionInput[] | undefined;
  /** Runs after the buyer's approval and before any money moves. If it throws, none does. */
  beforePayment?: (checkout: CheckoutRecord) => Promise<Refusal | undefined> | Refusal | undefined;
}

/** What the payment logic works with. */
export interface Context extends BillingContext {
  checkouts: CheckoutRepository;
  movements: MovementStore;
  backlog: BacklogStore;
  strays: StrayStore;
  shelf: Shelf;
  stock: StockStore;
  callbacks: PaymentCallbacks;
}
