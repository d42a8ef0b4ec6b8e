import type { PayflowCheckoutError } from '../errors.js';
import type { Order } from '../orders/order.js';
import type { CountStore } from '../store/count-store.js';
import type { CountedClaim } from './record/checkout.js';

/** Says how much an order uses of anything that has a limited supply. */
export interface Limiter {
  /** `earlier` is what the same checkout claimed when it started. */
  claimsOf(order: Order, earlier: CountedClaim[]): CountedClaim[];
  /** Returns the error for a claim that asks for more than the `left` that remains. */
  refusalOf(claim: CountedClaim, left: number): PayflowCheckoutError;
}

/** Works out an order's counted claims. They are taken in the transaction that stores its payment. */
export class Limits {
  constructor(
    private readonly counts: CountStore,
    private readonly limiter?: Limiter,
  ) {}

  claimsOf(order: Order, earlier: CountedClaim[] = []): CountedClaim[] | undefined {
    const claims = this.limiter?.claimsOf(order, earlier) ?? earlier;
    return claims.length > 0 ? claims : undefined;
  }

  /** Throws if too little is left now. It reserves nothing, and only spares the buyer a trip to PayPal. */
  async check(order: Order): Promise<void> {
    if (!this.limiter) return;
    for (const claim of this.limiter.claimsOf(order, [])) {
      const left = claim.limit - (await this.counts.get(claim.key));
      if (claim.quantity > left) throw this.limiter.refusalOf(claim, left);
    }
  }
}
