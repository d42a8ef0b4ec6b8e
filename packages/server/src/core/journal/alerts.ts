import { z } from 'zod';
import { PayflowCheckoutError, quote } from '../errors.js';
import { formatAmount, type Currency } from '../money.js';

// An alert is a known fact that may cost the merchant money. What is not known calls for attention instead.

const ADVICE = {
  shipped_uncaptured:
    'The order is marked as shipped, but this much has not been captured. Capture it, or you will not be paid.',
  authorization_ended:
    'The authorization ended before this much was captured. To be paid, ask the buyer to pay again.',
  payment_failed:
    'The payment failed at PayPal after the checkout, so the buyer may believe that they have paid. Ship nothing, and ask them to pay again.',
  capture_failed:
    'A capture failed, so you do not have this money. Capture it again if the authorization is still open, or else ask the buyer to pay.',
  refund_failed:
    'A refund failed, so the buyer does not have this money. Refund it again, or repay them another way.',
  reversed:
    'PayPal has taken this money back, as it does when a case is lost or a bank reverses a payment. Your PayPal account shows why. Ship nothing more.',
  renewal_failed:
    'The latest scheduled payment failed. Ask the buyer to check their PayPal account, and then retry it.',
  profile_suspended: 'The scheduled payments have stopped. Reactivate the profile, or cancel it.',
  profile_failed:
    'The schedule could not be set up, so no later payment will be taken. Ask the buyer to subscribe again.',
  cancel_failed: 'The cancellation failed, so the buyer can still be billed. Cancel it again.',
} as const;

type Reason = keyof typeof ADVICE;

export interface Alert {
  reason: Reason;
  /** What raised it, such as an operation's id. A new cause raises a dismissed reason again. */
  cause: string;
  amount?: number;
}

interface Alerted {
  id: string;
  dismissedAlerts?: string[];
}

export const alertsSchema = z
  .array(
    z.object({
      id: z.string(),
      reason: z.enum(Object.keys(ADVICE) as [Reason, ...Reason[]]),
      message: z.string(),
      amount: z.string().optional().describe('The money at stake'),
    }),
  )
  .optional()
  .describe('What may cost you money, until it is put right or dismissed. Absent if nothing does');

export const dismissRequest = z.strictObject({
  alertId: z.string().describe("The id of one of the record's alerts"),
});

const idOf = ({ reason, cause }: Alert): string => `${reason}:${cause}`;

function undismissed({ dismissedAlerts = [] }: Alerted, alerts: Alert[]): Alert[] {
  return alerts.filter((alert) => !dismissedAlerts.includes(idOf(alert)));
}

/** Returns the value of the record's `has_alerts` column. */
export function alertFlagOf(record: Alerted, alerts: Alert[] = []): 1 | null {
  return undismissed(record, alerts).length > 0 ? 1 : null;
}

export function viewAlerts(
  record: Alerted,
  alerts: Alert[],
  currency: Currency,
): z.infer<typeof alertsSchema> {
  const shown = undismissed(record, alerts).map((alert) => ({
    id: idOf(alert),
    reason: alert.reason,
    message: ADVICE[alert.reason],
    amount: alert.amount === undefined ? undefined : formatAmount(alert.amount, currency),
  }));
  return shown.length > 0 ? shown : undefined;
}

/** A repeat changes nothing. */
export function dismissAlert(draft: Alerted, alerts: Alert[], alertId: string): void {
  if (draft.dismissedAlerts?.includes(alertId)) return;
  if (!alerts.some((alert) => idOf(alert) === alertId))
    throw new PayflowCheckoutError('invalid_state', `${draft.id} has no alert ${quote(alertId)}`);
  (draft.dismissedAlerts ??= []).push(alertId);
}
