import { openService, type PayflowCheckout, type PayflowCheckoutOptions } from './service.js';

export { PayflowCheckoutError } from './core/errors.js';
export { signOrder } from './core/orders/signed-order.js';
export { settingsFromEnv } from './core/settings.js';

export type { ErrorCode } from './core/errors.js';
export type { PayflowEvent } from './core/merchant/events.js';
export type { OrderInput } from './core/orders/order.js';
export type { PurchaseRequest } from './core/orders/pricing.js';
export type { ShippingOptionInput } from './core/orders/shipping-options.js';
export type { SignedOrderInput } from './core/orders/signed-order.js';
export type { AgreementRecord } from './core/billing/agreements/agreement.js';
export type { CheckoutRecord } from './core/checkouts/views/merchant.js';
export type { ProfileRecord } from './core/billing/profiles/view.js';
export type { OperationRecord } from './core/journal/shared-view.js';
export type { CheckoutStatus } from './core/checkouts/record/transitions.js';
export type { PayflowCheckout, PayflowCheckoutOptions } from './service.js';

/** Checks the settings, opens the database, and starts recovery and the delivery of events. */
export async function createPayflowCheckout(
  options: PayflowCheckoutOptions,
): Promise<PayflowCheckout> {
  const { core, sheets, sweep, purge, keepSweeping, ...payflow } = await openService(options);
  keepSweeping();
  return payflow;
}
