import type { Log } from '../../log.js';
import { accountHashOf, type MerchantAccount } from '../../merchant-account.js';
import type { PayflowLogin, Settings } from '../../settings.js';
import { HOUR } from '../../time.js';
import type { Attempt, Call, Inquiry, StoredCall } from '../calls.js';
import type { Evidence, Readings } from '../evidence.js';
import type {
  AgreementState,
  ApprovalDetails,
  ApprovalQuery,
  CreatedSession,
  Gateway,
  LogFields,
  ProfileState,
  RawNotification,
  RepeatRule,
  Reply,
  SessionRequest,
} from '../gateway.js';
import type { Notification } from '../notifications.js';
import { answerOf } from './answers.js';
import { CONNECT_FOR_DO } from './client/client.js';
import { PayflowClient, type Result } from './client/index.js';
import { evidenceOf } from './inquiries.js';
import { decodeIpn, verifyIpn } from './ipn-wire.js';
import { notificationOf } from './notifications.js';
import { setParamsOf } from './order.js';
import { failedReply, forLog, isApproved, orFault, type Fault } from './outcomes.js';
import { sendCall } from './sending.js';

const TOKEN_LIFE = 3 * HOUR;

/** The gateway is said to remember a request id for days. We rely on it for hours. */
const REQUEST_ID_LIFE = 6 * HOUR;

export function createClient(settings: Settings, login: PayflowLogin): PayflowClient {
  const { env, gatewayUrl, paypalUrl, proxyUrl, timeoutSeconds, ascii } = settings;
  const options = { gatewayUrl, paypalUrl, proxyUrl, timeoutSeconds, ascii };
  return new PayflowClient({ ...login, ...options, env: env === 'live' ? env : 'sandbox' });
}

export async function readIpn(
  { body }: RawNotification,
  settings: Settings,
): Promise<Notification[] | undefined> {
  if (!(await verifyIpn(settings.ipnUrl, body, settings.proxyUrl))) return undefined;
  return [notificationOf(decodeIpn(body), settings)];
}

/** Express Checkout over the Payflow gateway, with PayPal's IPN for notifications. */
export class PayflowGateway implements Gateway {
  readonly origin: MerchantAccount;
  readonly #client: PayflowClient;

  constructor(
    private readonly settings: Settings,
    login: PayflowLogin,
    private readonly log: Log,
  ) {
    // Another user or a new password reaches the same account.
    const account = accountHashOf(login.partner.toLowerCase(), login.vendor);
    this.origin = { gateway: 'payflow', env: settings.env, account };
    this.#client = createClient(settings, login);
  }

  async createSession(
    request: SessionRequest,
    logFields: LogFields,
  ): Promise<Reply<CreatedSession>> {
    const answer = await orFault(() =>
      this.#client.setExpressCheckout(setParamsOf(request, this.settings)),
    );
    const fields = { ...logFields, call: 'set', ...forLog(answer) };
    if (!isApproved(answer)) {
      // No record is stored, so only the log can show the merchant the gateway's message.
      this.log.error({ ...fields, cause: answer.message }, 'could not start a checkout');
      return failedReply(answer);
    }
    this.log.info(fields, 'gateway call');
    const { token } = answer;
    const redirectUrl = this.#client.approvalUrl(token, request);
    return { outcome: 'done', token, redirectUrl, lifetime: TOKEN_LIFE };
  }

  async readApproval(
    { token, intent, paysNext }: ApprovalQuery,
    logFields: LogFields,
  ): Promise<Reply<ApprovalDetails>> {
    if (paysNext) this.#client[CONNECT_FOR_DO](token);
    const answer = await this.#ask('get', logFields, () =>
      this.#client.getExpressCheckoutDetails({ intent, token }),
    );
    if (!isApproved(answer)) return failedReply(answer);
    const { payer, shippingAddress, agreementAccepted } = answer;
    const buyer = payer.id ? payer : undefined;
    return { outcome: 'done', buyer, shippingAddress, agreementAccepted };
  }

  whyUnsupported(call: Call): string | undefined {
    // What was captured at PayPal has no PNREF, and a refund can name PayPal's id instead.
    if (call.kind === 'refund' && call.target.ppref) return undefined;
    return 'target' in call && !call.target.pnref
      ? `The gateway has not given us the PNREF of the ${call.target.name}. Find it in PayPal Manager and add it with resolve`
      : undefined;
  }

  async send(attempt: Attempt, logFields: LogFields): Promise<Readings> {
    const answer = await orFault(() => sendCall(this.#client, attempt));
    this.log.info({ ...logFields, ...forLog(answer) }, 'gateway call');
    return { ifOnlyAttempt: answerOf(answer, false), ifRepeated: answerOf(answer, true) };
  }

  repeatRuleOf(call: StoredCall): RepeatRule {
    // A token is used up by the first call that succeeds with it. Nothing guards the other calls.
    const source = 'params' in call ? call.params : 'source' in call ? call.source : call;
    return { safeFor: REQUEST_ID_LIFE, runsOnce: 'token' in source };
  }

  async inquire(
    { pnref, customerReference, type }: Inquiry,
    logFields: LogFields,
  ): Promise<Evidence | undefined> {
    if (!pnref && !customerReference) return undefined;
    const answer = await this.#ask('inquiry', logFields, () =>
      this.#client.inquire(pnref ? { pnref } : { customerReference }),
    );
    if (!isApproved(answer) || !answer.transaction) return undefined;
    const takesMoney = type === 'sale' || type === 'capture';
    return evidenceOf(answer.transaction, takesMoney, answer.fields.FEEAMT || undefined);
  }

  async readAgreement(agreementId: string, logFields: LogFields): Promise<Reply<AgreementState>> {
    // With no change in it, an update only reads.
    const answer = await this.#ask('agreement', logFields, () =>
      this.#client.updateAgreement({ agreementId }),
    );
    if (!isApproved(answer)) {
      const reply = failedReply(answer);
      return reply.failure === 'agreement_canceled' ? { outcome: 'done', canceled: true } : reply;
    }
    const { canceled, description, custom } = answer;
    return { outcome: 'done', canceled, description, custom };
  }

  async readProfile(profileId: string, logFields: LogFields): Promise<Reply<ProfileState>> {
    const state = await this.#ask('profile', logFields, () =>
      this.#client.getProfile({ profileId }),
    );
    if (!isApproved(state)) return failedReply(state);
    const history = await orFault(() => this.#client.getProfilePayments({ profileId }));
    const { status, nextPayment } = state;
    const payments = isApproved(history) ? history.payments : undefined;
    return { outcome: 'done', status, nextPayment, payments };
  }

  readNotifications(raw: RawNotification): Promise<Notification[] | undefined> {
    return readIpn(raw, this.settings);
  }

  close(): Promise<void> {
    return this.#client.close();
  }

  async #ask<Details extends object>(
    call: string,
    logFields: LogFields,
    ask: () => Promise<Result<Details>>,
  ): Promise<Result<Details> | Fault> {
    const answer = await orFault(ask);
    this.log.info({ ...logFields, call, ...forLog(answer) }, 'gateway call');
    return answer;
  }
}
