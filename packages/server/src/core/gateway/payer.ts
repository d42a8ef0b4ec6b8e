import type { Address } from '../orders/order.js';

export interface Buyer {
  id?: string;
  email?: string;
  firstName?: string;
  lastName?: string;
  business?: string;
  phone?: string;
  country?: string;
  verified?: boolean;
}

/** Who approved or paid, and where PayPal has the order ship. */
export interface Payer {
  /** Missing until somebody approves. */
  buyer?: Buyer;
  shippingAddress?: Partial<Address>;
}
