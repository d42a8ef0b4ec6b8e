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

/** The first of these makes a new order. A pending payment is none yet: it may never clear. */
const ORDER_EVENTS = [
  'checkout.paid',
  'checkout.authorized',
  'checkout.ordered',
  'checkout.agreed',
];

const SHOW_COMMANDS = { order: 'show', agreement: 'agreements show', profile: 'profiles show' };

type Kind = keyof typeof SHOW_COMMANDS;

function whereToLook(
  { deskPassword, publicUrl }: Settings,
  kind: Kind,
  id: string,
  checkoutId: string | undefined,
): Paragraph {
  if (deskPassword && checkoutId)
    return ['Open the order on the desk:', `${publicUrl}/desk#/orders/${checkoutId}`];
  if (deskPassword) return ['Open the desk:', `${publicUrl}/desk`];
  return [`To see the ${kind}, run:`, `npx payflow-checkout ${SHOW_COMMANDS[kind]} ${id}`];
}

/** With no time zone, the ISO time as it is. */
function timeIn(timeZone: string | undefined, time: string): string {
  return timeZone ? `${new Calendar(timeZone).dateAndTime(Date.parse(time))} (${timeZone})` : time;
}

function standingOf(checkout: CheckoutRecord, calendar: Calendar): string {
  const { status, amount, capturedAmount, currency, authorizationEndsAt } = checkout;
  const deadline = authorizationEndsAt
    ? ` before ${calendar.date(Date.parse(authorizationEndsAt))} (${calendar.timeZone})`
    : '';
  switch (status) {
    case 'paid':
      return `The buyer has paid ${capturedAmount} ${currency}.`;
    case 'authorized':
      return `PayPal is holding ${amount} ${currency} for you. To be paid, capture it${deadline}.`;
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

/** The merchant's mail for an event, if it calls for one. */
export async function letterToMerchant(
  { settings, checkouts, events }: MailParts,
  event: PayflowEvent,
): Promise<Letter | undefined> {
  const { timeZone } = settings;

  async function aboutOrder(
    begin: (checkout: CheckoutRecord, name: string, timeZone?: string) => Letter,
  ): Promise<Letter> {
    // As it is now, because the mail may be late.
    const checkout = viewCheckout(await checkouts.get(event.data.id));
    const { id, orderNumber = checkout.invoiceNumber } = checkout;
    const { subject, paragraphs } = begin(checkout, `order ${orderNumber}`, timeZone);
    const link = whereToLook(settings, 'order', id, id);
    return { subject, paragraphs: [...paragraphs, link, ...orderSheet(checkout)] };
  }

  function aboutBilling(kind: Kind, description: string, checkoutId?: string): Letter {
    const { id } = event.data;
    const { subject, paragraphs } = callForAttention(event.data, `${kind} ${id}`, timeZone);
    const link = whereToLook(settings, kind, id, checkoutId);
    return { subject, paragraphs: [...paragraphs, link, [`The ${kind} is for: ${description}`]] };
  }

  switch (event.type) {
    case 'checkout.disputed':
      return aboutOrder(dispute);
    case 'checkout.needs_attention':
      return aboutOrder((_, name) => callForAttention(event.data, name, timeZone));
    case 'agreement.needs_attention':
      return aboutBilling('agreement', event.data.description, event.data.checkoutId);
    case 'profile.needs_attention':
      return aboutBilling('profile', event.data.name, event.data.checkoutId);
    default: {
      // A charge on an agreement is the merchant's own doing.
      const isCharge = 'pricedBy' in event.data && event.data.pricedBy === 'merchant';
      if (!ORDER_EVENTS.includes(event.type) || isCharge) return undefined;
      return (await isFirstOrderEvent(events, event)) ? aboutOrder(newOrder) : undefined;
    }
  }
}
