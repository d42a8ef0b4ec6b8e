import { type ClientSettings, type PayflowClientOptions, readSettings } from './client-settings.js';
import { type DoDetails, type DoParams, doPayment } from './do-payment.js';
import { FieldWriter, oneOf } from './field-writer.js';
import { type GetDetails, getDetails, type GetParams } from './get-details.js';
import { inquiry, type InquiryDetails, type InquiryParams } from './inquiry.js';
import { decodeNvp, encodeNvp } from './nvp.js';
import type { Operation } from './operation.js';
import { checkRequestId, newRequestId } from './request-id.js';
import { readResult, type Result } from './result.js';
import { setCheckout, type SetDetails, type SetParams } from './set-checkout.js';
import { Transport } from './transport.js';

export interface CallOptions {
  /** Defaults to a new one. A reused id replays its first answer, even a refusal. */
  requestId?: string | undefined;
}

/**
 * Express Checkout over the Payflow gateway. A refusal is a result. A call rejects only with
 * `PayflowRequestError`, before anything is sent, or `PayflowTransportError`.
 */
export class PayflowClient {
  // Private to the language, so that logging the client cannot show the password.
  readonly #settings: ClientSettings;
  readonly #transport: Transport;

  constructor(options: PayflowClientOptions) {
    this.#settings = readSettings(options);
    const { gatewayUrl, timeoutSeconds, retries } = this.#settings;
    this.#transport = new Transport({ url: gatewayUrl, timeoutSeconds, retries });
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
    return this.#call(doPayment, params, options);
  }

  /** Asks what became of an earlier call. `approved` is about the inquiry: read `transaction`. */
  inquire(params: InquiryParams, options?: CallOptions): Promise<Result<InquiryDetails>> {
    return this.#call(inquiry, params, options);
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

  /** Waits for attempts under way, and starts no more. */
  close(): Promise<void> {
    return this.#transport.close();
  }

  async #call<Params, Details>(
    operation: Operation<Params, Details>,
    params: Params,
    { requestId = newRequestId() }: CallOptions = {},
  ): Promise<Result<Details>> {
    checkRequestId(requestId);
    const { login, ascii } = this.#settings;
    const writer = new FieldWriter({ ascii });
    operation.write(writer, params);
    return this.#transport.send({
      body: encodeNvp({ ...login, TENDER: 'P', ...writer.fields }),
      requestId,
      read: (answer, resent) => readResult(operation, decodeNvp(answer), { requestId, resent }),
    });
  }
}
