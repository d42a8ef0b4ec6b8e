import type { Background } from '../background.js';
import type { Log } from '../log.js';
import type { ShippingOptionInput } from '../orders/shipping-options.js';
import type { PayflowClient } from '../payflow/index.js';
import type { Settings } from '../settings.js';
import type { RecordStore } from '../store/record-store.js';
import type { Clock } from '../time.js';
import type { Agreement } from './agreement.js';
import type { Checkout } from './checkout.js';
import type { CheckoutRecord } from './checkout-view.js';
import type { Journal } from './journal.js';
import type { Profile } from './profile.js';
import type { Records } from './records.js';

export interface Refusal {
  /** Shown to the buyer. */
  refuse: string;
}

export interface PaymentCallbacks {
  /**
   * Offers ways to ship to `checkout.shippingAddress`, once the buyer has given it to PayPal. An
   * empty list refuses the address. Returning nothing leaves the order as it is.
   */
  quoteShipping?: (
    checkout: CheckoutRecord,
  ) => Promise<ShippingOptionInput[] | undefined> | ShippingOptionInput[] | undefined;
  /** Runs after the buyer's approval and before any money moves. If it throws, none does. */
  beforePayment?: (checkout: CheckoutRecord) => Promise<Refusal | undefined> | Refusal | undefined;
}

/** What the payment logic works with. */
export interface Context {
  settings: Settings;
  callbacks: PaymentCallbacks;
  gateway: PayflowClient;
  journal: Journal;
  store: RecordStore;
  checkouts: Records<Checkout>;
  agreements: Records<Agreement>;
  profiles: Records<Profile>;
  background: Background;
  log: Log;
  now: Clock;
}
