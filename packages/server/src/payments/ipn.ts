import { z } from 'zod';
import { PayflowCheckoutError } from '../errors.js';
import { ID_PATTERN } from '../ids.js';
import { parseAmount, type Currency } from '../money.js';
import { decodeIpn, verifyIpn } from '../payflow/ipn.js';
import { markCanceled } from './agreement.js';
import type { Checkout } from './checkout.js';
import type { Context } from './context.js';
import { NOTICE_STATUSES, type Notice } from './notice.js';

const lowerCase = z.string().transform((text) => text.toLowerCase());
const transactionId = z.string().regex(ID_PATTERN);

const paymentMessage = z.object({
  txn_id: transactionId,
  parent_txn_id: transactionId.optional(),
  auth_id: transactionId.optional(),
  payment_status: lowerCase.pipe(z.enum(NOTICE_STATUSES)),
  pending_reason: lowerCase.optional(),
  mc_gross: z.string(),
  mc_currency: z.string(),
  custom: z.string().optional(),
  mp_id: transactionId.optional().catch(undefined),
});

type PaymentMessage = z.infer<typeof paymentMessage>;

/** The checkout that holds one of the message's ids, or else the one that it names. */
async function findCheckout(
  { checkouts }: Context,
  message: PaymentMessage,
): Promise<Checkout | undefined> {
  for (const ppref of [message.txn_id, message.parent_txn_id, message.auth_id]) {
    const checkout = ppref && (await checkouts.findByAlias(ppref));
    if (checkout) return checkout;
  }
  return message.custom ? checkouts.find(message.custom) : undefined;
}

/** Money going back is negative in a message. The status already says which way it went. */
function readGross(gross: string, currency: Currency): number | undefined {
  try {
    return parseAmount(gross.replace(/^-/, ''), currency);
  } catch {
    return undefined;
  }
}

/** Returns why the message was set aside, if it was. */
async function recordPayment(
  context: Context,
  message: PaymentMessage,
): Promise<string | undefined> {
  const checkout = await findCheckout(context, message);
  if (!checkout) return 'it is about no checkout of ours';
  const { currency } = checkout.order;
  if (message.mc_currency !== currency) return `${checkout.id} is in another currency`;
  const amount = readGross(message.mc_gross, currency);
  if (amount === undefined) return `its amount is not one in ${currency}`;
  const notice: Notice = {
    status: message.payment_status,
    ppref: message.txn_id,
    parentPpref: message.parent_txn_id ?? message.auth_id,
    amount,
    pendingReason: message.pending_reason,
    agreementId: message.mp_id,
    receiverChecked: context.settings.receiver !== undefined,
    receivedAt: context.now(),
    state: 'waiting',
  };
  await context.checkouts.update(checkout, (draft) => {
    const isRepeat = draft.notices.some((known) =>
      (['ppref', 'status', 'amount', 'pendingReason'] as const).every(
        (key) => known[key] === notice[key],
      ),
    );
    if (!isRepeat) draft.notices.push(notice);
  });
  context.log.info(
    { checkoutId: checkout.id, ppref: notice.ppref, status: notice.status },
    'notification recorded',
  );
  return undefined;
}

async function recordCancellation({ agreements }: Context, baid = ''): Promise<string | undefined> {
  const agreement = await agreements.findByAlias(baid);
  if (!agreement) return 'it is about no agreement of ours';
  await agreements.update(agreement, markCanceled);
  return undefined;
}

async function record(
  context: Context,
  fields: Record<string, string>,
): Promise<string | undefined> {
  const { receiver, env } = context.settings;
  if (env === 'live' && fields.test_ipn === '1') return 'it comes from the sandbox';
  // PayPal shares a BAID with its merchant alone, so this message needs no receiver.
  if (fields.txn_type === 'mp_cancel') return recordCancellation(context, fields.mp_id);
  const named = [fields.receiver_email, fields.receiver_id].map((name) => name?.toLowerCase());
  if (receiver && !named.includes(receiver.toLowerCase()))
    return 'it names another receiver than PAYFLOW_RECEIVER';
  const message = paymentMessage.safeParse(fields);
  return message.success ? recordPayment(context, message.data) : 'it is not about a payment';
}

/**
 * Takes one Instant Payment Notification. It rejects where PayPal should send the message again,
 * and resolves with whether PayPal owns to it, once it is stored or known to be of no use.
 */
export async function receiveIpn(context: Context, body: Uint8Array): Promise<boolean> {
  const verified = await verifyIpn(context.settings.ipnUrl, body).catch((err: unknown) => {
    context.log.warn({ err }, 'could not verify a notification');
    throw new PayflowCheckoutError(
      'unavailable',
      'PayPal could not be asked to verify this message',
    );
  });
  if (!verified) return false;
  const fields = decodeIpn(body);
  const cause = await record(context, fields);
  if (cause) context.log.warn({ ppref: fields.txn_id, cause }, 'notification set aside');
  return true;
}
