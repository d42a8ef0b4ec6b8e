import { newRequestId } from '../../../ids.js';
import type { CallFormat } from './call-format.js';
import {
  authorize,
  capture,
  reauthorize,
  refund,
  voidAuthorization,
  type AmountParams,
  type CaptureParams,
  type RefundByPprefParams,
  type RefundParams,
  type VoidParams,
} from './calls/after-sale.js';
import {
  chargeAgreement,
  createAgreement,
  updateAgreement,
  type AgreementDetails,
  type ChargeParams,
  type UpdateAgreementParams,
} from './calls/agreements.js';
import { doPayment, type DoDetails, type DoParams } from './calls/do-payment.js';
import { getDetails, type GetDetails, type GetParams } from './calls/get-details.js';
import { inquiry, type InquiryDetails, type InquiryParams } from './calls/inquiry.js';
import type { ProfilePayment } from './calls/payment-history.js';
import type { PaymentDetails } from './calls/payment.js';
import {
  cancelProfile,
  createProfile,
  modifyProfile,
  reactivateProfile,
  retryProfilePayment,
  type CreateProfileParams,
  type ProfileChange,
  type ProfileParams,
  type ProfileTerms,
} from './calls/profile-changes.js';
import { getProfile, getProfilePayments, type ProfileDetails } from './calls/profile-inquiry.js';
import { setCheckout, type SetDetails, type SetParams } from './calls/set-checkout.js';
import { PayflowRequestError } from './errors.js';
import { FieldWriter, oneOf } from './field-writer.js';
import { decodeNvp, encodeNvp } from './nvp.js';
import { readSettings, type ClientSettings, type PayflowClientOptions } from './options.js';
import { readResult, type Result } from './result.js';
import { Transport } from './transport.js';

export interface CallOptions {
  /** Defaults to a new one. A reused id replays its first answer, even a refusal. */
  requestId?: string | undefined;
}

function checkRequestId(requestId: string): void {
  if (!/^[!-~]{1,32}$/.test(requestId)) {
    throw new PayflowRequestError(
      'requestId',
      'must be 1 to 32 printable ASCII characters with no spaces: use newRequestId()',
    );
  }
}

/** Names a method that the server uses and the package does not export. */
export const CONNECT_FOR_DO = Symbol('connectForDo');

/**
 * Express Checkout over the Payflow gateway. A refusal is a result. A call rejects only with
 * `PayflowRequestError`, before anything is sent, or `PayflowTransportError`.
 */
export class PayflowClient {
  // `#` fields, so that logging the client cannot show the password.
  readonly #settings: ClientSettings;
  readonly #transport: Transport;

  constructor(options: PayflowClientOptions) {
    this.#settings = readSettings(options);
    const { gatewayUrl, proxyUrl, timeoutSeconds, retries } = this.#settings;
    this.#transport = new Transport({ url: gatewayUrl, proxyUrl, timeoutSeconds, retries });
  }

  /** Starts a checkout. Send the buyer to `approvalUrl(token)` next. */
  setExpressCheckout(params: SetParams, options?: CallOptions): Promise<Result<SetDetails>> {
    return this.#call(setCheckout, params, options);
  }

  /** Asks who approved the checkout, and where it ships. */
  getExpressCheckoutDetails(params: GetParams, options?: CallOptions): Promise<Result<GetDetails>> {
    return this.#call(getDetails, params, options);
  }

  /** Moves the money. Store the request id first, so that the call can be repeated safely. */
  doExpressCheckoutPayment(params: DoParams, options?: CallOptions): Promise<Result<DoDetails>> {
    return this.#call(doPayment, params, options, ({ token }) => token);
  }

  /** Asks what became of an earlier call. `approved` is about the inquiry: read `transaction`. */
  inquire(params: InquiryParams, options?: CallOptions): Promise<Result<InquiryDetails>> {
    return this.#call(inquiry, params, options);
  }

  /** Authorizes against an order, by the order's PNREF. */
  authorize(params: AmountParams, options?: CallOptions): Promise<Result<PaymentDetails>> {
    return this.#call(authorize, params, options);
  }

  /** Starts a new honor period. Capture with the PNREF that this returns. */
  reauthorize(params: AmountParams, options?: CallOptions): Promise<Result<PaymentDetails>> {
    return this.#call(reauthorize, params, options);
  }

  /** Takes money from an authorization. Refund it by the PNREF that this returns. */
  capture(params: CaptureParams, options?: CallOptions): Promise<Result<PaymentDetails>> {
    return this.#call(capture, params, options);
  }

  /** Releases an authorization or an order, by its first PNREF. */
  void(params: VoidParams, options?: CallOptions): Promise<Result<PaymentDetails>> {
    return this.#call(voidAuthorization, params, options);
  }

  /** Gives back money from a sale or a capture, by its PNREF or else its PPREF. */
  refund(
    params: RefundParams | RefundByPprefParams,
    options?: CallOptions,
  ): Promise<Result<PaymentDetails>> {
    return this.#call(refund, params, options);
  }

  /** Takes Do's place for a billing agreement with no purchase. */
  createAgreement(
    params: { token: string },
    options?: CallOptions,
  ): Promise<Result<{ agreementId: string }>> {
    return this.#call(createAgreement, params, options);
  }

  /** Reads, changes or cancels a billing agreement. */
  updateAgreement(
    params: UpdateAgreementParams,
    options?: CallOptions,
  ): Promise<Result<AgreementDetails>> {
    return this.#call(updateAgreement, params, options);
  }

  /** A reference transaction. Nothing but the request id keeps it from running twice. */
  chargeAgreement(params: ChargeParams, options?: CallOptions): Promise<Result<PaymentDetails>> {
    return this.#call(chargeAgreement, params, options);
  }

  /** Has the gateway or PayPal take payments on a schedule. */
  createProfile(
    params: CreateProfileParams,
    options?: CallOptions,
  ): Promise<Result<ProfileChange>> {
    return this.#call(createProfile, params, options);
  }

  /** Also revives a profile that the merchant canceled. */
  modifyProfile(
    params: ProfileParams & ProfileTerms,
    options?: CallOptions,
  ): Promise<Result<Partial<ProfileChange>>> {
    return this.#call(modifyProfile, params, options);
  }

  /** Starts a stopped profile again. Missed payments are not collected. */
  reactivateProfile(
    params: ProfileParams & ProfileTerms & { start: string },
    options?: CallOptions,
  ): Promise<Result<Partial<ProfileChange>>> {
    return this.#call(reactivateProfile, params, options);
  }

  cancelProfile(
    params: ProfileParams,
    options?: CallOptions,
  ): Promise<Result<Partial<ProfileChange>>> {
    return this.#call(cancelProfile, params, options);
  }

  retryProfilePayment(
    params: ProfileParams & { paymentNumber: number },
    options?: CallOptions,
  ): Promise<Result<Partial<ProfileChange>>> {
    return this.#call(retryProfilePayment, params, options);
  }

  getProfile(params: ProfileParams, options?: CallOptions): Promise<Result<ProfileDetails>> {
    return this.#call(getProfile, params, options);
  }

  getProfilePayments(
    params: ProfileParams,
    options?: CallOptions,
  ): Promise<Result<{ payments: ProfilePayment[] }>> {
    return this.#call(getProfilePayments, params, options);
  }

  /** PayPal's button reads "Pay Now" under `commit`. Either way, only Do takes the money. */
  approvalUrl(token: string, { userAction }: { userAction: 'commit' | 'continue' }): string {
    const url = new URL(this.#settings.paypalUrl);
    url.pathname = `${url.pathname.replace(/\/$/, '')}/cgi-bin/webscr`;
    url.searchParams.set('cmd', '_express-checkout');
    url.searchParams.set('token', token);
    if (oneOf('userAction', userAction, ['commit', 'continue']) === 'commit') {
      url.searchParams.set('useraction', 'commit');
    }
    return url.href;
  }

  /** Opens the connection for this token's Do now, which saves that call its handshakes. */
  [CONNECT_FOR_DO](token: string): void {
    this.#transport.connections.openAhead(token);
  }

  /** Waits for attempts under way, and starts no more. */
  close(): Promise<void> {
    return this.#transport.close();
  }

  async #call<Params, Details>(
    format: CallFormat<Params, Details>,
    params: Params,
    { requestId = newRequestId() }: CallOptions = {},
    nameOf?: (params: Params) => string,
  ): Promise<Result<Details>> {
    checkRequestId(requestId);
    const { login, ascii } = this.#settings;
    const writer = new FieldWriter({ ascii });
    format.write(writer, params);
    return this.#transport.send({
      body: encodeNvp({ ...login, TENDER: 'P', ...writer.fields }),
      requestId,
      name: nameOf?.(params),
      read: (answer, resent) => readResult(format, decodeNvp(answer), { requestId, resent }),
    });
  }
}
