import { formatAmount, type Currency } from '../../money.js';
import type { Attempt, Target } from '../calls.js';
import { fitAddress } from './address.js';
import type {
  AmountParams,
  CallOptions,
  PayflowClient,
  PaymentDetails,
  ProfileChange,
  Result,
} from './client/index.js';
import { orderFieldsOf } from './order.js';

/** What the journal keeps from the answer to any call. */
export type CallResult = Result<Partial<PaymentDetails & ProfileChange>>;

type Format1Sender = Record<string, (params: object, options: CallOptions) => Promise<CallResult>>;

/** Makes the client's call that a stored call stands for. */
export function sendCall(
  client: PayflowClient,
  { call, requestId, inquiry: { customerReference } }: Attempt,
): Promise<CallResult> {
  const options = { requestId };
  if ('method' in call) {
    // Format 1 stored the name of the client's method, and its parameters.
    const send = (client as unknown as Format1Sender)[call.method];
    if (!send) throw new Error(`The stored call ${call.method} is not one of Payflow's`);
    return send.call(client, call.params, options);
  }
  const on = ({ pnref = '' }: Target): AmountParams => ({ pnref, customerReference });

  switch (call.kind) {
    case 'pay': {
      const { token, payerId = '', purchase } = call;
      const params = {
        ...orderFieldsOf(purchase),
        notifyUrl: call.notifyUrl,
        customerReference,
        token,
        payerId,
      };
      if (call.approvedAddress) params.shippingAddress ??= fitAddress(call.approvedAddress);
      return client.doExpressCheckoutPayment(params, options);
    }
    case 'authorize':
      return client.authorize({ ...on(call.target), ...moneyOf(call) }, options);
    case 'reauthorize':
      // With no amount it renews the whole authorization, which is the only form in the manual.
      return client.reauthorize(
        { ...on(call.target), ...(call.isPartial && moneyOf(call)) },
        options,
      );
    case 'capture': {
      const { final, note } = call;
      return client.capture({ ...on(call.target), ...moneyOf(call), final, note }, options);
    }
    case 'void':
      return client.void({ ...on(call.target), note: call.note }, options);
    case 'refund': {
      const { pnref, ppref = '' } = call.target;
      const params = { ...moneyOf(call), customerReference, note: call.note };
      return client.refund(pnref ? { ...params, pnref } : { ...params, ppref }, options);
    }
    case 'agree':
      return client.createAgreement({ token: call.token }, options);
    case 'charge': {
      const { agreementId, pnref, purchase } = call;
      const source = pnref ? { pnref } : { agreementId };
      const intent = purchase.intent === 'sale' ? 'sale' : 'authorization';
      const params = {
        ...orderFieldsOf(purchase),
        notifyUrl: call.notifyUrl,
        customerReference,
        ...source,
      };
      return client.chargeAgreement({ ...params, intent }, options);
    }
    case 'updateAgreement': {
      const { agreementId, description, custom } = call;
      return client.updateAgreement({ agreementId, description, custom }, options);
    }
    case 'cancelAgreement':
      return client.updateAgreement({ agreementId: call.agreementId, cancel: true }, options);
    case 'createProfile': {
      const { source, name, currency, schedule } = call;
      // A profile that is made from a token must repeat the description that the buyer saw.
      const description = 'token' in source ? name : undefined;
      const terms = {
        ...schedule,
        ...moneyOf({ ...schedule, currency }),
        term: schedule.term ?? 0,
      };
      return client.createProfile({ ...source, ...terms, name, description }, options);
    }
    case 'modifyProfile': {
      const { profileId, currency, changes } = call;
      const amount =
        changes.amount === undefined ? undefined : formatAmount(changes.amount, currency);
      return client.modifyProfile({ ...changes, profileId, currency, amount }, options);
    }
    case 'reactivateProfile':
      return client.reactivateProfile({ profileId: call.profileId, start: call.start }, options);
    case 'cancelProfile':
      return client.cancelProfile({ profileId: call.profileId }, options);
    case 'retryProfilePayment': {
      const { profileId, paymentNumber } = call;
      return client.retryProfilePayment({ profileId, paymentNumber }, options);
    }
  }
}

function moneyOf({ amount, currency }: { amount: number; currency: Currency }): {
  amount: string;
  currency: Currency;
} {
  return { amount: formatAmount(amount, currency), currency };
}
