import {
  PayflowRequestError,
  PayflowTransportError,
  type CallOptions,
  type PayflowClient,
  type ProfileChange,
  type Result,
} from '../payflow/index.js';

/** The client's methods that change something at PayPal, and so go through the journal. */
type Method =
  | 'doExpressCheckoutPayment'
  | 'authorize'
  | 'reauthorize'
  | 'capture'
  | 'void'
  | 'refund'
  | 'createAgreement'
  | 'updateAgreement'
  | 'chargeAgreement'
  | 'createProfile'
  | 'modifyProfile'
  | 'reactivateProfile'
  | 'cancelProfile'
  | 'retryProfilePayment';

type ParamsOf = { [M in Method]: Parameters<PayflowClient[M]>[0] };

/** A call as it is stored: plain data, from which the same request can be made again. */
export type GatewayCall<Among extends Method = Method> = {
  [M in Among]: { method: M; params: ParamsOf[M] };
}[Among];

/** What the journal keeps from the answer to any call. */
interface Details {
  pendingReason?: string;
  fee?: string;
  agreementId?: string;
  profileId?: string;
  payment?: ProfileChange['payment'];
}

export type CallResult = Result<Details>;

export type Fault = PayflowTransportError | PayflowRequestError;

/** Turns the client's two exceptions into values, for callers that must act on every outcome. */
export async function orFault<T>(call: () => Promise<T>): Promise<T | Fault> {
  try {
    return await call();
  } catch (error) {
    if (error instanceof PayflowTransportError || error instanceof PayflowRequestError)
      return error;
    throw error;
  }
}

type Sender = { [M in Method]: (params: ParamsOf[M], options: CallOptions) => Promise<CallResult> };

export function send<M extends Method>(
  gateway: Sender,
  call: GatewayCall<M>,
  requestId: string,
): Promise<CallResult | Fault> {
  return orFault(() => gateway[call.method](call.params, { requestId }));
}

/** The parts of an answer that may be logged: no credential and nothing about the buyer. */
export function forLog(answer: Result<object> | Fault): object {
  if (answer instanceof Error) return { outcome: 'no_answer', cause: answer.message };
  const { outcome, result, paypalCode, correlationId, pnref, requestId, duplicate } = answer;
  const meaning = outcome === 'approved' ? undefined : answer.meaning;
  return { outcome, result, meaning, paypalCode, correlationId, pnref, requestId, duplicate };
}
