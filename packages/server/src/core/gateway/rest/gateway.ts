import { PayflowCheckoutError } from '../../errors.js';
import { newRequestId } from '../../ids.js';
import type { Log } from '../../log.js';
import { accountHashOf, type MerchantAccount } from '../../merchant-account.js';
import type { Offer } from '../../orders/pricing.js';
import type { RestLogin, Settings } from '../../settings.js';
import { HOUR, type Clock } from '../../time.js';
import type { Attempt, Call, Inquiry, StoredCall } from '../calls.js';
import type { Evidence, Readings } from '../evidence.js';
import type {
  ApprovalDetails,
  ApprovalQuery,
  CreatedSession,
  Gateway,
  LogFields,
  RawNotification,
  RepeatRule,
  Reply,
  SessionRequest,
} from '../gateway.js';
import type { Notification } from '../notifications.js';
import type { PaymentQuery, PaymentState } from '../payment-state.js';
import { RestApi } from './api.js';
import { Connection } from './connection.js';
import { approvalOf, approvalUrlOf, newOrderOf } from './orders.js';
import { failedReplyOf, isTransient } from './problems.js';
import { readPayment } from './read-payment.js';
import { orderPath, orderSchema, resourceIn } from './resources.js';
import { search } from './search.js';
import { isRestCall, sendRestCall } from './sending.js';
import { notificationsOf, verifiedEvent } from './webhooks.js';

/** Sources disagree on whether an order lasts three hours or six. */
const ORDER_LIFE = 3 * HOUR;

/**
 * An order's request ids are kept for six hours, and the last resend must arrive well within them.
 * Those of later calls are kept for 45 days, but a person should get to settle one long before.
 */
const REQUEST_ID_LIFE = 5 * HOUR;

const NOT_ON_REST = 'not available with PAYFLOW_GATEWAY=rest';

const AWAITING_BUYER = ['CREATED', 'PAYER_ACTION_REQUIRED', 'SAVED'];

export function openRestApi(settings: Settings, login: RestLogin, log: Log, now: Clock): RestApi {
  return new RestApi(login, new Connection(settings, now), log, now);
}

/** PayPal's Orders and Payments APIs, with its webhooks for notifications. */
export class RestGateway implements Gateway {
  readonly origin: MerchantAccount;
  readonly #api: RestApi;

  constructor(
    private readonly settings: Settings,
    login: RestLogin,
    private readonly log: Log,
    now: Clock,
  ) {
    // Request ids and webhooks belong to the app, which keeps its client id when the secret changes.
    this.origin = { gateway: 'rest', env: settings.env, account: accountHashOf(login.clientId) };
    this.#api = openRestApi(settings, login, log, now);
  }

  whyUnsellable({ intent, agreement }: Offer): string | undefined {
    if (agreement) return `Billing agreements and subscriptions are ${NOT_ON_REST}`;
    return intent === 'order'
      ? `The intent "order" is ${NOT_ON_REST}. Use "authorization", and capture it in parts`
      : undefined;
  }

  async createSession(
    request: SessionRequest,
    logFields: LogFields,
  ): Promise<Reply<CreatedSession>> {
    // PayPal does not compare the bodies of a repeated id, so each order needs a new one.
    const creation = {
      name: 'set',
      method: 'POST',
      path: '/v2/checkout/orders',
      body: newOrderOf(request, this.settings),
      requestId: newRequestId(),
    } as const;
    let answer = await this.#api.call(creation, logFields);
    for (let retry = 0; retry < 2 && isTransient(answer); retry += 1)
      answer = await this.#api.call(creation, logFields);
    const order = resourceIn(answer, orderSchema);
    const redirectUrl = order && approvalUrlOf(order);
    if (order && redirectUrl)
      return { outcome: 'done', token: order.id, redirectUrl, lifetime: ORDER_LIFE };
    const reply = failedReplyOf(answer);
    // No record is stored, so only the log can show the merchant PayPal's message.
    this.log.error(
      { ...logFields, call: 'set', cause: reply.message },
      'could not start a checkout',
    );
    return reply;
  }

  async readApproval(query: ApprovalQuery, logFields: LogFields): Promise<Reply<ApprovalDetails>> {
    const answer = await this.#api.read('get', orderPath(query.token), logFields);
    const order = resourceIn(answer, orderSchema);
    // A completed order counts as approved: capturing it again takes nothing, and finds its payment.
    if (order?.status === 'APPROVED' || order?.status === 'COMPLETED')
      return { outcome: 'done', ...approvalOf(order, query) };
    if (order?.status === 'VOIDED')
      return { outcome: 'refused', failure: 'expired', message: order.status };
    return order && AWAITING_BUYER.includes(order.status)
      ? { outcome: 'done' }
      : failedReplyOf(answer);
  }

  whyUnsupported(call: Call): string | undefined {
    if (!isRestCall(call)) return `This is ${NOT_ON_REST}`;
    return 'target' in call && !call.target.ppref
      ? `PayPal has not given us the id of the ${call.target.name}. Find it in the PayPal account and add it with resolve, as ppref`
      : undefined;
  }

  send(attempt: Attempt, logFields: LogFields): Promise<Readings> {
    const { call } = attempt;
    if (!isRestCall(call)) throw new Error(`This call is ${NOT_ON_REST}`);
    return sendRestCall(this.#api, call, attempt, logFields);
  }

  repeatRuleOf(call: StoredCall): RepeatRule {
    // An order is captured or authorized once, under any request id.
    return { safeFor: REQUEST_ID_LIFE, runsOnce: 'kind' in call && call.kind === 'pay' };
  }

  async inquire(inquiry: Inquiry, logFields: LogFields): Promise<Evidence | undefined> {
    const found = await search(this.#api, inquiry, logFields);
    return typeof found === 'object' ? found : undefined;
  }

  async readNotifications(raw: RawNotification): Promise<Notification[] | undefined> {
    const { paypalWebhookId } = this.settings;
    if (!paypalWebhookId) {
      throw new PayflowCheckoutError(
        'not_found',
        'PayPal\'s webhooks are off until PAYFLOW_PAYPAL_WEBHOOK_ID is set. "payflow-checkout doctor --register" prints it',
      );
    }
    const event = await verifiedEvent(this.#api, paypalWebhookId, raw);
    return event && notificationsOf(this.#api, event);
  }

  readPayment(query: PaymentQuery, logFields: LogFields): Promise<PaymentState> {
    return readPayment(this.#api, query, logFields);
  }

  close(): Promise<void> {
    return this.#api.close();
  }
}
