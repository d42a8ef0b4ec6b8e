export { PayflowClient } from './client.js';
export { PayflowRequestError, PayflowTransportError } from './errors.js';
export { decodeNvp, encodeNvp } from './nvp.js';
export { newRequestId } from '../../../ids.js';

export type { Currency } from '../../../money.js';
export type { Address } from './calls/address.js';
export type { AgreementDetails, ChargeParams, UpdateAgreementParams } from './calls/agreements.js';
export type { PayflowClientOptions } from './options.js';
export type { CallOptions } from './client.js';
export type { DoDetails, DoParams } from './calls/do-payment.js';
export type {
  AmountParams,
  CaptureParams,
  RefundByPprefParams,
  RefundParams,
  VoidParams,
} from './calls/after-sale.js';
export type { GetDetails, GetParams } from './calls/get-details.js';
export type { InquiryDetails, InquiryParams } from './calls/inquiry.js';
export type { LineItem } from './calls/order-amounts.js';
export type { OrderFields } from './calls/order-fields.js';
export type { PaymentDetails } from './calls/payment.js';
export type { ProfileDetails } from './calls/profile-inquiry.js';
export type { ProfilePayment } from './calls/payment-history.js';
export type {
  CreateProfileParams,
  ProfileChange,
  ProfileParams,
  ProfileTerms,
} from './calls/profile-changes.js';
export type { RefusalReason } from './result-codes.js';
export type { Result } from './result.js';
export type { SetDetails, SetParams } from './calls/set-checkout.js';
