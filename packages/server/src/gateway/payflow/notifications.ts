import { z } from 'zod';
import { ID_PATTERN } from '../../ids.js';
import type { Settings } from '../../settings.js';
import { TRANSACTION_NEWS, type Notification } from '../notifications.js';

const lowerCase = z.string().transform((text) => text.toLowerCase());
const transactionId = z.string().regex(ID_PATTERN);

const paymentMessage = z.object({
  txn_id: transactionId,
  parent_txn_id: transactionId.optional(),
  auth_id: transactionId.optional(),
  payment_status: lowerCase.pipe(z.enum(TRANSACTION_NEWS)),
  pending_reason: lowerCase.optional(),
  mc_gross: z.string(),
  mc_currency: z.string(),
  custom: z.string().optional(),
  invoice: z.string().optional(),
  mp_id: transactionId.optional().catch(undefined),
});

/** What a verified IPN says, in our words. */
export function notificationOf(
  fields: Record<string, string>,
  { receiver, env }: Settings,
): Notification {
  const setAside = (cause: string): Notification => ({
    about: 'nothing_of_ours',
    cause,
    ppref: fields.txn_id,
  });
  if (env === 'live' && fields.test_ipn === '1') return setAside('it comes from the sandbox');
  // PayPal shares a BAID with its merchant alone, so this message needs no receiver.
  if (fields.txn_type === 'mp_cancel')
    return { about: 'canceled_agreement', agreementId: fields.mp_id ?? '' };
  const named = [fields.receiver_email, fields.receiver_id].map((name) => name?.toLowerCase());
  if (receiver && !named.includes(receiver.toLowerCase()))
    return setAside('it names another receiver than PAYFLOW_RECEIVER');
  const message = paymentMessage.safeParse(fields).data;
  if (!message) return setAside('it is not about a payment');
  return {
    about: 'transaction',
    status: message.payment_status,
    ppref: message.txn_id,
    parents: [message.parent_txn_id, message.auth_id].filter((id) => id !== undefined),
    // Money going back is negative in a message. The status already says which way it went.
    amount: message.mc_gross.replace(/^-/, ''),
    currency: message.mc_currency,
    pendingReason: message.pending_reason,
    checkoutId: message.custom,
    invoiceNumber: message.invoice,
    agreementId: message.mp_id,
    receiverChecked: receiver !== undefined,
  };
}
