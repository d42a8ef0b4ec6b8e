export { PayflowClient } from './client.js';
export { PayflowRequestError, PayflowTransportError } from './errors.js';
export { decodeNvp, encodeNvp } from './nvp.js';
export { newRequestId } from './request-id.js';

export type { Currency } from '../money.js';
export type { Address } from './address.js';
export type { AgreementDetails, ChargeParams, UpdateAgreementParams } from './agreements.js';
export type { PayflowClientOptions } from './client-settings.js';
export type { CallOptions } from './client.js';
export type { DoDetails, DoParams } from './do-payment.js';
export type { AmountParams, CaptureParams, RefundParams, VoidParams } from './follow-ups.js';
export type { GetDetails, GetParams } from './get-details.js';
export type { InquiryDetails, InquiryParams } from './inquiry.js';
export type { LineItem } from './order-amounts.js';
export type { OrderFields } from './order-fields.js';
export type { PaymentDetails } from './payment.js';
export type { ProfileDetails } from './profile-inquiry.js';
export type { ProfilePayment } from './profile-payments.js';
export type {
  CreateProfileParams,
  ProfileChange,
  ProfileParams,
  ProfileTerms,
} from './profiles.js';
export type { RefusalReason } from './result-codes.js';
export type { Result } from './result.js';
export type { SetDetails, SetParams } from './set-checkout.js';
