export { PayflowCheckoutError } from './errors.js';
export { createPayflowCheckout } from './service.js';
export { settingsFromEnv } from './settings.js';

export type { ErrorCode } from './errors.js';
export type { OrderInput } from './orders/order.js';
export type { PurchaseRequest } from './orders/pricing.js';
export type { CheckoutRecord, OperationRecord } from './payments/checkout-view.js';
export type { PayflowEvent } from './payments/events.js';
export type { CheckoutStatus } from './payments/transitions.js';
export type { PayflowCheckout, PayflowCheckoutOptions } from './service.js';
