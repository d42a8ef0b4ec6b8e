import {
  EVENT_TYPES,
  type CheckoutRecord,
  type EventStore,
  type PayflowEvent,
} from '../../core/index.js';
import type { Letter, Paragraph } from './letter.js';

type Alert = NonNullable<CheckoutRecord['alerts']>[number];

const HEADLINES: Record<Alert['reason'], string> = {
  shipped_uncaptured: 'Shipped but not captured',
  authorization_ended: 'Never captured',
  payment_failed: 'Payment failed',
  capture_failed: 'Capture failed',
  refund_failed: 'Refund failed',
  reversed: 'Payment reversed',
  renewal_failed: 'Scheduled payment failed',
  profile_suspended: 'Payments suspended',
  profile_failed: 'Schedule not set up',
  cancel_failed: 'Cancellation failed',
};

const alertsIn = ({ data }: PayflowEvent): Alert[] => ('alerts' in data && data.alerts) || [];

/** Returns the ids of the alerts that no earlier event of the record carried, so that each is mailed once. */
export async function newAlertIds(events: EventStore, event: PayflowEvent): Promise<string[]> {
  const ids = alertsIn(event).map(({ id }) => id);
  if (ids.length === 0) return [];
  const earlier = (await events.bodiesOf(event.data.id, [...EVENT_TYPES]))
    .map((body) => JSON.parse(body) as PayflowEvent)
    .filter(({ data }) => data.version < event.data.version)
    .flatMap(alertsIn);
  return ids.filter((id) => !earlier.some((alert) => alert.id === id));
}

/** Tells of those of the alerts that the record still has. */
export function aboutAlerts(
  { alerts = [], currency, shipped }: Pick<CheckoutRecord, 'alerts' | 'currency' | 'shipped'>,
  ids: string[],
  name: string,
): Letter | undefined {
  const standing = alerts.filter(({ id }) => ids.includes(id));
  if (!standing[0]) return undefined;
  const paragraphs: Paragraph[] = standing.map(({ reason, amount, message }) => [
    `${HEADLINES[reason]}${amount ? `: ${amount} ${currency}` : ''}`,
    message,
  ]);
  const wasTold = standing.some(({ reason }) => reason === 'shipped_uncaptured');
  return {
    subject: `${HEADLINES[standing[0].reason]}: ${name}`,
    paragraphs: [...paragraphs, [shipped && !wasTold && 'The order is marked as shipped.']],
  };
}

/** `deadline` is the day on which the authorization ends, if it is still open. */
export function aboutExpiry(
  { status }: CheckoutRecord,
  name: string,
  deadline: string | undefined,
): Letter | undefined {
  if (!deadline) return undefined;
  const steps = status === 'ordered' ? 'authorize and capture' : 'capture';
  return {
    subject: `Authorization about to end: ${name}`,
    paragraphs: [
      [
        `Nothing more can be captured of ${name} after its authorization ends.`,
        `To be paid, ${steps} it before ${deadline}. If you do not want the money, void it.`,
      ],
    ],
  };
}

const ENDINGS = {
  won: 'You won it.',
  lost: "It ended in the buyer's favor.",
  unknown: 'PayPal has not said who won.',
};

export function aboutClosedDispute(checkout: CheckoutRecord, name: string): Letter {
  const { disputes, keptAmount = '', capturedAmount, currency } = checkout;
  return {
    subject: `Dispute closed on ${name}`,
    paragraphs: [
      disputes.map(({ id, status, outcome = 'unknown' }) =>
        status === 'open'
          ? `Case ${id} is still open.`
          : `Case ${id} is closed. ${ENDINGS[outcome]}`,
      ),
      [
        `Of the ${capturedAmount} ${currency} that the buyer paid, you now have ${keptAmount} ${currency}, before PayPal's fees.`,
      ],
    ],
  };
}
