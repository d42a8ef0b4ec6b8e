export { PayflowCheckoutError } from './errors.js';
export { signOrder } from './orders/signed-order.js';
export { createPayflowCheckout } from './service.js';
export { settingsFromEnv } from './settings.js';

export type { ErrorCode } from './errors.js';
export type { PayflowEvent } from './merchant/events.js';
export type { OrderInput } from './orders/order.js';
export type { PurchaseRequest } from './orders/pricing.js';
export type { ShippingOptionInput } from './orders/shipping-options.js';
export type { SignedOrderInput } from './orders/signed-order.js';
export type { AgreementRecord } from './billing/agreements/agreement.js';
export type { CheckoutRecord } from './checkouts/views/merchant.js';
export type { ProfileRecord } from './billing/profiles/view.js';
export type { OperationRecord } from './journal/shared-view.js';
export type { CheckoutStatus } from './checkouts/record/transitions.js';
export type { PayflowCheckout, PayflowCheckoutOptions } from './service.js';
