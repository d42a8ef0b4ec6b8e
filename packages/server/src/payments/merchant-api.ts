import { viewCheckout, type CheckoutRecord } from './checkout-view.js';
import type { Context } from './context.js';
import { resolve, type Resolution } from './resolve.js';

export interface CheckoutsApi {
  get(id: string): Promise<CheckoutRecord>;
  /** Records what a person found at PayPal for an unknown or pending outcome. */
  resolve(id: string, resolution: Resolution): Promise<CheckoutRecord>;
}

export function checkoutsApi({ checkouts }: Context): CheckoutsApi {
  return {
    get: async (id) => viewCheckout(await checkouts.get(id)),
    resolve: async (id, resolution) => viewCheckout(await resolve(checkouts, id, resolution)),
  };
}
