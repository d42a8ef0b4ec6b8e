import { markCanceled } from '../billing/agreements/agreement.js';
import { PayflowCheckoutError } from '../errors.js';
import type { Notification, TransactionNews } from '../gateway/notifications.js';
import type { Notice } from '../journal/notice.js';
import { parseAmount, type Currency } from '../money.js';
import type { Context } from './context.js';
import type { Checkout } from './record/checkout.js';

/** The checkout that holds one of the message's ids, or else the one that it names. */
async function findCheckout(
  { checkouts }: Context,
  message: TransactionNews,
): Promise<Checkout | undefined> {
  for (const ppref of [message.ppref, ...message.parents]) {
    const checkout = await checkouts.findByAlias(ppref);
    if (checkout) return checkout;
  }
  return message.checkoutId ? checkouts.find(message.checkoutId) : undefined;
}

function readGross(gross: string, currency: Currency): number | undefined {
  try {
    return parseAmount(gross, currency);
  } catch {
    return undefined;
  }
}

/** Returns why the message was set aside, if it was. */
async function recordPayment(
  context: Context,
  message: TransactionNews,
): Promise<string | undefined> {
  const checkout = await findCheckout(context, message);
  if (!checkout) return 'it is about no checkout of ours';
  const { currency } = checkout.order;
  if (message.currency !== currency) return `${checkout.id} is in another currency`;
  const amount = readGross(message.amount, currency);
  if (amount === undefined) return `its amount is not one in ${currency}`;
  const notice: Notice = {
    status: message.status,
    ppref: message.ppref,
    parentPpref: message.parents[0],
    amount,
    pendingReason: message.pendingReason,
    agreementId: message.agreementId,
    invoiceNumber: message.invoiceNumber,
    receiverChecked: message.receiverChecked,
    receivedAt: context.now(),
    state: 'waiting',
  };
  await context.checkouts.update(checkout, (draft) => {
    const isRepeat = draft.notices.some((known) =>
      (['ppref', 'status', 'amount', 'pendingReason'] as const).every(
        (key) => known[key] === notice[key],
      ),
    );
    if (!isRepeat) draft.notices.push({ ...notice, operationsBefore: draft.operations.length });
  });
  context.log.info(
    { checkoutId: checkout.id, ppref: notice.ppref, status: notice.status },
    'notification recorded',
  );
  return undefined;
}

async function recordCancellation(
  { agreements }: Context,
  baid: string,
): Promise<string | undefined> {
  const agreement = await agreements.findByAlias(baid);
  if (!agreement) return 'it is about no agreement of ours';
  await agreements.update(agreement, markCanceled);
  return undefined;
}

function record(context: Context, notification: Notification): Promise<string | undefined> {
  switch (notification.about) {
    case 'transaction':
      return recordPayment(context, notification);
    case 'canceled_agreement':
      return recordCancellation(context, notification.agreementId);
    case 'nothing_of_ours':
      return Promise.resolve(notification.cause);
  }
}

/**
 * Takes one notification. It rejects where PayPal should send the message again, and resolves with
 * whether PayPal owns to it, once it is stored or known to be of no use.
 */
export async function receiveNotification(context: Context, body: Uint8Array): Promise<boolean> {
  const notification = await context.gateway.readNotification(body).catch((err: unknown) => {
    context.log.warn({ err }, 'could not verify a notification');
    throw new PayflowCheckoutError(
      'unavailable',
      'PayPal could not be asked to verify this message',
    );
  });
  if (!notification) return false;
  const cause = await record(context, notification);
  const ppref = 'ppref' in notification ? notification.ppref : undefined;
  if (cause) context.log.warn({ ppref, cause }, 'notification set aside');
  return true;
}
