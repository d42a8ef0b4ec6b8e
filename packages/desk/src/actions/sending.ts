import {
  isInDoubt,
  type AnyRecord,
  type Order,
  type Outcome,
  type ShopRecord,
} from '../api/records.js';
import { get, isStale, messageOf, pathOf, post, statusOf } from '../api/requests.js';
import { numberOf } from '../words/formats.js';
import { noticeOf, stopped, withRest, type Action, type Notice } from './action.js';
import { forget, keep, markAccepted, unansweredOn, type Unanswered } from './unanswered.js';

/** No request is still on its way to the server after this long. */
const MAX_TIME_IN_TRANSIT = 10 * 60 * 1000;

/** `randomUUID` is missing on a page that is served over plain http. */
const newKey = (): string => `desk-${crypto.getRandomValues(new Uint32Array(4)).join('-')}`;

const handledElsewhere = (verb: string): Notice => ({
  tone: 'warn',
  text: `Nothing was ${verb}, because another tab has dealt with this request meanwhile.`,
});

/** Whether an error shows that no sending of the request has moved money. */
function provesRefusal(error: unknown, isRepeat: boolean): boolean {
  const status = statusOf(error) ?? 500;
  // The server looks the key up before it judges a request, but after it checks who asks.
  return isRepeat ? status === 400 || status === 409 : status < 500;
}

export interface Delivery {
  notice: Notice;
  /** The record's new version, if PayPal has accepted the call. */
  version?: number;
}

/** Throws only if the server refused, so that nothing has moved. */
async function deliver(request: Unanswered, isRepeat: boolean): Promise<Delivery> {
  let record: Outcome<ShopRecord>;
  try {
    record = await post(request.path, request.body, request.key);
  } catch (error) {
    if (!provesRefusal(error, isRepeat)) {
      const text = `It is not known whether “${request.label}” went through. ${messageOf(error)}`;
      return { notice: { tone: 'warn', text } };
    }
    forget(request);
    throw error;
  }
  const { id, operation, version } = record;
  const orderId = 'items' in record ? id : undefined;
  if (operation && isInDoubt(operation))
    markAccepted(request, { orderId, operationId: operation.id });
  else forget(request);
  const link =
    'items' in record && id !== request.recordId
      ? { href: `#/orders/${id}`, label: `Open order ${numberOf(record)}` }
      : undefined;
  const isAccepted = operation?.status === 'succeeded' || operation?.status === 'pending';
  return { notice: { ...noticeOf(record), link }, version: isAccepted ? version : undefined };
}

/** Makes a key for a request that moves money, notes it, and sends it. */
export function send(
  action: Action,
  body: object,
  label: string,
  rest?: string,
): Promise<Delivery> {
  const { record, path } = action;
  const request = {
    recordId: record.id,
    key: newKey(),
    path,
    body,
    label,
    rest,
    href: location.hash,
    sentAt: Date.now(),
    operations: record.operations.length,
  };
  keep(request);
  return deliver(request, false);
}

/** Sends a request again under its own key, which moves the money at most once. */
export async function repeat({ recordId, key }: Unanswered): Promise<Notice> {
  const kept = unansweredOn(recordId);
  // Once it is dropped, the merchant may have made it anew under another key.
  if (kept?.key !== key) return handledElsewhere('sent');
  const request = { ...kept, sentAt: Date.now() };
  keep(request);
  try {
    return withRest((await deliver(request, true)).notice, request.rest);
  } catch (error) {
    if (!isStale(error)) throw error;
    return withRest(stopped(request.label, []), request.rest);
  }
}

/** Gives up a request that never arrived, unless it has been sent again since that was found. */
export function drop({ recordId, key, sentAt }: Unanswered): Notice {
  const kept = unansweredOn(recordId);
  if (kept?.key !== key || kept.sentAt !== sentAt) return handledElsewhere('dropped');
  forget(kept);
  return { tone: 'plain', text: 'The request is dropped.' };
}

/** Call this before reading the record, so that the record shows whatever has ended the wait. */
export async function stillUnanswered(recordId: string): Promise<Unanswered | undefined> {
  const request = unansweredOn(recordId);
  if (!request?.accepted) return request;
  const { orderId, operationId } = request.accepted;
  const path = orderId ? pathOf('checkouts', orderId) : pathOf('profiles', recordId);
  const { operations } = await get<AnyRecord>(path);
  if (operations.some((each) => each.id === operationId && isInDoubt(each))) return request;
  forget(request);
  return undefined;
}

/** The server writes a call down before it makes it, so an order with none has had none. */
export function neverArrived({ sentAt, operations }: Unanswered, order: Order): boolean {
  return order.operations.length === operations && Date.now() - sentAt > MAX_TIME_IN_TRANSIT;
}
