import type { AgreementRecord } from '../../core/billing/agreements/agreement.js';
import type { ProfileRecord } from '../../core/billing/profiles/view.js';
import type { CheckoutRecord } from '../../core/checkouts/views/merchant.js';
import { isPagesReference } from '../../core/checkouts/views/page-reference.js';
import type { EventsApi } from '../../core/merchant/events.js';
import { optionTexts } from '../../core/orders/option-texts.js';
import { Calendar } from '../../core/time-zone.js';
import { facts, plain, table } from '../terminal.js';
import type { AnyRecord } from './reports.js';

type EventRecord = Awaited<ReturnType<EventsApi['get']>>;

function minuteOf(iso?: string, timeZone?: string): string | undefined {
  if (!iso) return undefined;
  const [calendar, time] = [new Calendar(timeZone), Date.parse(iso)];
  const minute = calendar.dateAndTime(time).slice(0, 16);
  return timeZone ? `${minute} ${calendar.abbreviation(time)}` : `${minute}Z`;
}

/** Keeps a small payment with an invoice's reference from passing for that invoice. */
function chosenByPage(checkout: CheckoutRecord): string | undefined {
  if (checkout.pricedBy === 'page') return 'amount and words';
  return checkout.reference && isPagesReference(checkout) ? 'reference' : undefined;
}

const join = (separator: string, ...parts: (string | undefined)[]): string =>
  parts.filter(Boolean).join(separator);

const statusOf = ({ status, attention }: AnyRecord): string =>
  attention.length > 0 ? `${status}, needs attention` : status;

function nameOf(buyer: CheckoutRecord['buyer'] = {}): string {
  const { firstName, lastName, business, email, phone } = buyer;
  return join(', ', join(' ', firstName, lastName), business, email, phone);
}

/** The record's own sections, then its operations and what a person must look into. */
function sheet(
  { operations, attention, alerts = [] }: AnyRecord & Pick<CheckoutRecord, 'alerts'>,
  timeZone: string | undefined,
  ...sections: string[]
): string {
  const journal = table(
    operations.map((operation) => ({
      OPERATION: operation.id,
      TIME: minuteOf(operation.createdAt, timeZone),
      TYPE: operation.type,
      STATUS: operation.status,
      AMOUNT: Number(operation.amount) > 0 ? operation.amount : undefined,
      PNREF: operation.pnref,
      PPREF: operation.ppref,
      NOTE: join(
        '; ',
        // Without a PNREF, this is what finds the call in PayPal Manager.
        operation.pnref ? undefined : operation.customerReference?.replace(/^/, 'CUSTREF '),
        operation.pendingReason,
        operation.gateway?.message,
        operation.note,
        operation.resolution,
      ),
    })),
  );
  const calls = attention.map(({ operationId, ppref, reported, message }) =>
    plain(`Needs attention (${join(', ', operationId, ppref, reported)}): ${message}`),
  );
  const risks = alerts.map(
    ({ amount, message }) => `Alert${amount ? ` (${amount})` : ''}: ${message}`,
  );
  return join('\n\n', ...sections, journal, ...calls, ...risks);
}

export function checkoutTable(checkouts: CheckoutRecord[], timeZone?: string): string {
  return table(
    checkouts.map((checkout) => ({
      ID: checkout.id,
      ORDER: checkout.orderNumber,
      CREATED: minuteOf(checkout.createdAt, timeZone),
      ENV: checkout.env,
      STATUS: statusOf(checkout),
      AMOUNT: `${checkout.amount} ${checkout.currency}`,
      REFUNDED: Number(checkout.refundedAmount) > 0 ? checkout.refundedAmount : undefined,
      REFERENCE: checkout.reference,
      BUYER: checkout.buyer?.email,
      'CHOSEN BY THE PAGE': chosenByPage(checkout),
    })),
  );
}

export function checkoutSheet(checkout: CheckoutRecord, timeZone?: string): string {
  const { currency, agreement, shippingAddress = {} } = checkout;
  const { name, street, street2, city, state, postalCode, country } = shippingAddress;
  const money = (amount: string): string => (Number(amount) > 0 ? `${amount} ${currency}` : '');
  return sheet(
    checkout,
    timeZone,
    facts({
      Checkout: checkout.id,
      Order: checkout.orderNumber,
      Status: statusOf(checkout),
      'Made with': `${checkout.gateway}, ${checkout.env}`,
      Disputes: join(
        '; ',
        ...checkout.disputes.map(({ id, status, outcome, reason }) =>
          join(' ', id, outcome ?? status, reason),
        ),
      ),
      Error: checkout.error && `${checkout.error.code}: ${checkout.error.message}`,
      Created: minuteOf(checkout.createdAt, timeZone),
      Amount: `${checkout.amount} ${currency}`,
      Shipping: money(checkout.shipping),
      Handling: money(checkout.handling),
      Insurance: money(checkout.insurance),
      Tax: money(checkout.tax),
      Discount: money(checkout.discount),
      Captured: money(checkout.capturedAmount),
      Refunded: money(checkout.refundedAmount),
      Reversed: money(checkout.reversedAmount ?? '0'),
      'Left to capture': money(checkout.capturableAmount),
      'Left to refund': money(checkout.refundableAmount),
      'Honor period ends': minuteOf(checkout.honorPeriodEndsAt, timeZone),
      'Authorization ends': minuteOf(checkout.authorizationEndsAt, timeZone),
      Reference: checkout.reference,
      Invoice: checkout.invoiceNumber,
      'Priced by': checkout.pricedBy,
      'Chosen by the page': chosenByPage(checkout),
      Description: checkout.description,
      Note: checkout.note,
      Buyer: nameOf(checkout.buyer),
      'Ship to': join(', ', name, street, street2, city, join(' ', state, postalCode), country),
      Shipped: join(', ', minuteOf(checkout.shipped?.at, timeZone), checkout.shipped?.tracking),
      Agreement: checkout.agreementId ?? agreement?.status,
      Profile: checkout.profileId,
    }),
    table(
      checkout.items.map((item) => ({
        QUANTITY: item.quantity,
        PRICE: item.unitPrice,
        SKU: item.sku,
        ITEM: item.name,
        OPTIONS: optionTexts(item.options).join('; '),
      })),
    ),
  );
}

export function agreementTable(agreements: AgreementRecord[], timeZone?: string): string {
  return table(
    agreements.map((agreement) => ({
      ID: agreement.id,
      CREATED: minuteOf(agreement.createdAt, timeZone),
      ENV: agreement.env,
      STATUS: statusOf(agreement),
      CURRENCY: agreement.currency,
      REFERENCE: agreement.reference,
      BUYER: agreement.buyer?.email,
      DESCRIPTION: agreement.description,
    })),
  );
}

export function agreementSheet(agreement: AgreementRecord, timeZone?: string): string {
  return sheet(
    agreement,
    timeZone,
    facts({
      Agreement: agreement.id,
      Status: statusOf(agreement),
      'Made with': `${agreement.gateway}, ${agreement.env}`,
      Created: minuteOf(agreement.createdAt, timeZone),
      Type: agreement.type,
      Currency: agreement.currency,
      Description: agreement.description,
      Custom: agreement.custom,
      Reference: agreement.reference,
      Buyer: nameOf(agreement.buyer),
      Checkout: agreement.checkoutId,
    }),
  );
}

const periodOf = ({ period, frequency = 1 }: ProfileRecord): string =>
  period === 'daily' && frequency > 1 ? `every ${frequency} days` : period;

export function profileTable(profiles: ProfileRecord[]): string {
  return table(
    profiles.map((profile) => ({
      ID: profile.id,
      ENV: profile.env,
      STATUS: statusOf(profile),
      AMOUNT: `${profile.amount} ${profile.currency}`,
      PERIOD: periodOf(profile),
      NEXT: profile.nextPayment,
      REFERENCE: profile.reference,
      NAME: profile.name,
    })),
  );
}

export function profileSheet(profile: ProfileRecord, timeZone?: string): string {
  return sheet(
    profile,
    timeZone,
    facts({
      Profile: profile.id,
      'At the gateway': profile.gatewayId,
      Status: statusOf(profile),
      'Made with': `${profile.gateway}, ${profile.env}`,
      Name: profile.name,
      Amount: `${profile.amount} ${profile.currency}, ${periodOf(profile)}`,
      Start: profile.start,
      Term: profile.term ? `${profile.term} payments` : 'no end',
      'Next payment': profile.nextPayment,
      'Failures allowed': profile.maxFailedPayments,
      'Retry days': profile.retryDays,
      'Last checked': minuteOf(profile.checkedAt, timeZone),
      Reference: profile.reference,
      Agreement: profile.agreementId,
      Checkout: profile.checkoutId,
    }),
    table(
      profile.payments.map(({ number, time, status, amount, pnref }) => ({
        PAYMENT: number,
        TIME: time,
        STATUS: status,
        AMOUNT: amount,
        PNREF: pnref,
      })),
    ),
  );
}

const deliveriesOf = ({ deliveries }: EventRecord): string =>
  deliveries
    .map(({ receiver, status, lastError }) =>
      join(' ', receiver, status, status === 'delivered' ? '' : lastError && `(${lastError})`),
    )
    .join(', ');

export function eventTable(events: EventRecord[], timeZone?: string): string {
  return table(
    events.map((event) => ({
      ID: event.id,
      TIME: minuteOf(event.timestamp, timeZone),
      TYPE: event.type,
      ABOUT: event.data.id,
      DELIVERY: deliveriesOf(event),
    })),
  );
}

export function eventSheet(event: EventRecord, timeZone?: string): string {
  return facts({
    Event: event.id,
    Type: event.type,
    Time: minuteOf(event.timestamp, timeZone),
    About: event.data.id,
    Delivery: deliveriesOf(event),
  });
}
