import {
  Calendar,
  viewCheckout,
  type CheckoutRecord,
  type EventStore,
  type PayflowEvent,
  type Settings,
} from '../../core/index.js';
import type { Letter, MailParts, Paragraph } from './letter.js';
import { orderSheet } from './order-sheet.js';
import { aboutAlerts, aboutClosedDispute, aboutExpiry, newAlertIds } from './risks.js';

/** The first of these makes a new order. A pending payment is none yet: it may never clear. */
const ORDER_EVENTS = [
  'checkout.paid',
  'checkout.authorized',
  'checkout.ordered',
  'checkout.agreed',
];

const SHOW_COMMANDS = { order: 'show', agreement: 'agreements show', profile: 'profiles show' };

type Kind = keyof typeof SHOW_COMMANDS;

function whereToLook({ deskPassword, publicUrl }: Settings, kind: Kind, id: string): Paragraph {
  if (deskPassword) return [`Open the ${kind} on the desk:`, `${publicUrl}/desk#/${kind}s/${id}`];
  return [`To see the ${kind}, run:`, `npx payflow-checkout ${SHOW_COMMANDS[kind]} ${id}`];
}

/** With no time zone, the ISO time as it is. */
function timeIn(timeZone: string | undefined, time: string): string {
  return timeZone ? `${new Calendar(timeZone).dateAndTime(Date.parse(time))} (${timeZone})` : time;
}

function lastDayOf(
  { authorizationEndsAt }: CheckoutRecord,
  calendar: Calendar,
): string | undefined {
  return (
    authorizationEndsAt &&
    `${calendar.date(Date.parse(authorizationEndsAt))} (${calendar.timeZone})`
  );
}

function standingOf(checkout: CheckoutRecord, calendar: Calendar): string {
  const { status, amount, capturedAmount, capturableAmount, currency } = checkout;
  const lastDay = lastDayOf(checkout, calendar);
  const deadline = lastDay ? ` before ${lastDay}` : '';
  switch (status) {
    case 'paid':
      return `The buyer has paid ${capturedAmount} ${currency}.`;
    case 'authorized':
      return `PayPal is holding ${capturableAmount} ${currency} for you. To be paid, capture it${deadline}.`;
    case 'ordered':
      return `The buyer has approved ${amount} ${currency}, but no money is held yet. To be paid, authorize it and then capture it.`;
    case 'agreed':
      return 'The buyer has accepted a billing agreement, and has paid nothing yet.';
    default:
      return `Since it was placed, its status has become "${status}". Look at it before you ship.`;
  }
}

function newOrder(checkout: CheckoutRecord, name: string, timeZone?: string): Letter {
  const { status, amount, currency } = checkout;
  const sum = status === 'agreed' ? 'a billing agreement' : `${amount} ${currency}`;
  const state = ['paid', 'agreed'].includes(status) ? '' : `, ${status}`;
  return {
    subject: `New ${name}: ${sum}${state}`,
    paragraphs: [[`You have a new ${name}.`, standingOf(checkout, new Calendar(timeZone))]],
  };
}

function dispute({ disputes }: CheckoutRecord, name: string): Letter {
  return {
    subject: `Dispute on ${name}`,
    paragraphs: [
      [
        `The buyer has opened a case at PayPal about ${name}.`,
        "Answer it in PayPal's Resolution Center, and do not ship until it is closed.",
      ],
      ...disputes.map(({ id, status, type, reason }) => [
        `Case ${id} is ${status}.`,
        type && `Type: ${type.replaceAll('_', ' ')}`,
        reason && `Reason: ${reason.replaceAll('_', ' ')}`,
      ]),
    ],
  };
}

function callForAttention(record: PayflowEvent['data'], name: string, timeZone?: string): Letter {
  return {
    subject: `Please check ${name}`,
    paragraphs: [
      [`Something about ${name} needs your attention.`],
      ...record.attention.map(({ message, operationId, reported, ppref }) => {
        const operation = record.operations.find(({ id }) => id === operationId);
        const paypalId = ppref ?? operation?.ppref;
        const sum =
          Number(operation?.amount) > 0 && `${operation?.amount ?? ''} ${record.currency}`;
        return [
          operation && `Operation: ${operation.type}, ${timeIn(timeZone, operation.createdAt)}`,
          sum && `Amount: ${sum}`,
          'invoiceNumber' in record && `Invoice number: ${record.invoiceNumber}`,
          reported && `PayPal reported: ${reported}`,
          paypalId && `PayPal's id: ${paypalId}`,
          message,
        ];
      }),
    ],
  };
}

/** Read from the stored events, so that the answer is the same in whatever order they are delivered. */
async function isFirstOrderEvent(events: EventStore, { data }: PayflowEvent): Promise<boolean> {
  const bodies = await events.bodiesOf(data.id, ORDER_EVENTS);
  return bodies.every((body) => (JSON.parse(body) as PayflowEvent).data.version >= data.version);
}

/** Makes one letter of those that there are, under the first one's subject. */
function joined(letters: (Letter | undefined)[], ending: Paragraph[]): Letter | undefined {
  const subject = letters.find(Boolean)?.subject;
  const paragraphs = letters.flatMap((letter) => letter?.paragraphs ?? []);
  return subject ? { subject, paragraphs: [...paragraphs, ...ending] } : undefined;
}

/** The merchant's mail for an event, if it calls for one. */
export async function letterToMerchant(
  { settings, checkouts, events }: MailParts,
  event: PayflowEvent,
): Promise<Letter | undefined> {
  const { timeZone } = settings;
  const alertIds = await newAlertIds(events, event);

  async function aboutOrder(
    begin?: (checkout: CheckoutRecord, name: string, timeZone?: string) => Letter | undefined,
  ): Promise<Letter | undefined> {
    // As it is now, because the mail may be late.
    const checkout = viewCheckout(await checkouts.get(event.data.id));
    const { id, orderNumber = checkout.invoiceNumber } = checkout;
    const name = `order ${orderNumber}`;
    return joined(
      [begin?.(checkout, name, timeZone), aboutAlerts(checkout, alertIds, name)],
      [whereToLook(settings, 'order', id), ...orderSheet(checkout)],
    );
  }

  function aboutBilling(kind: Kind, description: string): Letter | undefined {
    const { type, data } = event;
    const name = `${kind} ${data.id}`;
    return joined(
      [
        type.endsWith('.needs_attention') ? callForAttention(data, name, timeZone) : undefined,
        aboutAlerts(data, alertIds, name),
      ],
      [whereToLook(settings, kind, data.id), [`The ${kind} is for: ${description}`]],
    );
  }

  const { type, data } = event;
  if ('payments' in data) return aboutBilling('profile', data.name);
  if (!('items' in data)) return aboutBilling('agreement', data.description);
  switch (type) {
    case 'checkout.disputed':
      return aboutOrder(dispute);
    case 'checkout.dispute_closed':
      return aboutOrder(aboutClosedDispute);
    case 'checkout.needs_attention':
      return aboutOrder((_, name) => callForAttention(data, name, timeZone));
    case 'checkout.authorization_expiring':
      return aboutOrder((checkout, name) =>
        aboutExpiry(checkout, name, lastDayOf(checkout, new Calendar(timeZone))),
      );
    default: {
      // A charge on an agreement is the merchant's own doing.
      const isOrder = ORDER_EVENTS.includes(type) && data.pricedBy !== 'merchant';
      if (isOrder && (await isFirstOrderEvent(events, event))) return aboutOrder(newOrder);
      return alertIds.length > 0 ? aboutOrder() : undefined;
    }
  }
}
