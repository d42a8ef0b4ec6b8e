import { isInDoubt, type AnyRecord, type Order, type Outcome } from '../api/records.js';
import { get, messageOf, pathOf, post, statusOf } from '../api/requests.js';
import { numberOf } from '../words/formats.js';
import { noticeOf, type Action, type Notice, type Values } from './action.js';
import { forget, keep, markAccepted, unansweredOn, type Unanswered } from './unanswered.js';

/** No request is still on its way to the server after this long. */
const LONGEST_JOURNEY = 10 * 60 * 1000;

/** `randomUUID` is missing on a page that is served over plain http. */
const newKey = (): string => `desk-${crypto.getRandomValues(new Uint32Array(4)).join('-')}`;

const overtaken = (verb: string): Notice => ({
  tone: 'warn',
  text: `Nothing was ${verb}, because another tab has dealt with this request meanwhile.`,
});

/** Whether an error shows that no sending of the request has moved money. */
function provesRefusal(error: unknown, isRepeat: boolean): boolean {
  const status = statusOf(error) ?? 500;
  // The server looks the key up before it judges a request, but after it checks who asks.
  return isRepeat ? status === 400 || status === 409 : status < 500;
}

/** Throws only if the server refused, so that nothing has moved. */
async function deliver(request: Unanswered, isRepeat: boolean): Promise<Notice> {
  let order: Outcome<Order>;
  try {
    order = await post(request.path, request.body, request.key);
  } catch (error) {
    if (!provesRefusal(error, isRepeat))
      return {
        tone: 'warn',
        text: `It is not known whether “${request.label}” went through. ${messageOf(error)}`,
      };
    forget(request);
    throw error;
  }
  const { id, operation } = order;
  if (operation && isInDoubt(operation))
    markAccepted(request, { orderId: id, operationId: operation.id });
  else forget(request);
  const link = { href: `#/orders/${id}`, label: `Open order ${numberOf(order)}` };
  return { ...noticeOf(order), link: id === request.recordId ? undefined : link };
}

export async function perform(action: Action, values: Values, label: string): Promise<Notice> {
  const { record, path, amount, done } = action;
  const body = action.body?.(values) ?? values;
  if (!amount) return noticeOf(await post<Outcome<AnyRecord>>(path, body), done);
  if (unansweredOn(record.id))
    return {
      tone: 'warn',
      text: 'Nothing was sent, because an earlier request has no outcome yet.',
    };
  const request = {
    recordId: record.id,
    key: newKey(),
    path,
    body,
    label,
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
  if (kept?.key !== key) return overtaken('sent');
  const request = { ...kept, sentAt: Date.now() };
  keep(request);
  return deliver(request, true);
}

/** Gives up a request that never arrived, unless it has been sent again since that was found. */
export function drop({ recordId, key, sentAt }: Unanswered): Notice {
  const kept = unansweredOn(recordId);
  if (kept?.key !== key || kept.sentAt !== sentAt) return overtaken('dropped');
  forget(kept);
  return { tone: 'plain', text: 'The request is dropped.' };
}

/** Call this before reading the record, so that the record shows whatever has ended the wait. */
export async function stillUnanswered(recordId: string): Promise<Unanswered | undefined> {
  const request = unansweredOn(recordId);
  if (!request?.accepted) return request;
  const { orderId, operationId } = request.accepted;
  const { operations } = await get<Order>(pathOf('checkouts', orderId));
  if (operations.some((each) => each.id === operationId && isInDoubt(each))) return request;
  forget(request);
  return undefined;
}

/** The server writes a call down before it makes it, so an order with none has had none. */
export function neverArrived({ sentAt, operations }: Unanswered, order: Order): boolean {
  return order.operations.length === operations && Date.now() - sentAt > LONGEST_JOURNEY;
}
