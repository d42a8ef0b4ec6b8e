import { formatAmount, type Currency } from '../../money.js';
import { itemTotalOf, type Address } from '../../orders/order.js';
import type { Settings } from '../../settings.js';
import type { Call, NamedOption, Purchase } from '../calls.js';
import { cleanText } from '../descriptive-text.js';
import type { ApprovalDetails, ApprovalQuery, SessionRequest } from '../gateway.js';
import { describeLine } from '../line-description.js';
import type { Payer } from '../payer.js';
import { isAmount, minorUnitsOf, type RestOrder } from './resources.js';

/** PayPal allows fewer characters if they are not ASCII, so text is cut by bytes. */
const TEXT_LIMIT = 127;
const LINE_DESCRIPTION_LIMIT = 2048;

const UNIT = "/purchase_units/@reference_id=='default'";

export function moneyOf(
  amount: number,
  currency: Currency,
): { currency_code: string; value: string } {
  return { currency_code: currency, value: formatAmount(amount, currency) };
}

export type Priced = Pick<Purchase, 'amount' | 'currency' | 'bill'>;

/** Beside shipping options, even free shipping is named, since PayPal compares the two. */
export function amountOf({ amount, currency, bill }: Priced, hasOptions = false): object {
  const part = (minor: number): object | undefined =>
    minor === 0 ? undefined : moneyOf(minor, currency);
  return {
    ...moneyOf(amount, currency),
    breakdown: bill && {
      item_total: moneyOf(itemTotalOf(bill), currency),
      shipping: hasOptions ? moneyOf(bill.shipping, currency) : part(bill.shipping),
      tax_total: part(bill.tax),
      handling: part(bill.handling),
      insurance: part(bill.insurance),
      discount: part(bill.discount),
    },
  };
}

export function optionOf(
  { id, label, amount }: NamedOption,
  currency: Currency,
  selected: boolean,
): object {
  const name = cleanText(label, TEXT_LIMIT, false) || id;
  return { id, label: name, type: 'SHIPPING', selected, amount: moneyOf(amount, currency) };
}

function itemsOf({ bill, currency, note }: Purchase, ascii: boolean): object[] | undefined {
  const clean = (text = '', limit = TEXT_LIMIT): string | undefined =>
    cleanText(text, limit, ascii) || undefined;
  // Whether PayPal takes a line that costs nothing is not known.
  const lines = bill?.items.filter((line) => line.unitPrice > 0) ?? [];
  if (lines.length === 0) return undefined;
  return lines.map((line, index) => ({
    name: clean(line.name) ?? `Item ${index + 1}`,
    description: clean(
      describeLine(line, LINE_DESCRIPTION_LIMIT, index === 0 ? note : undefined),
      LINE_DESCRIPTION_LIMIT,
    ),
    sku: clean(line.sku),
    unit_amount: moneyOf(line.unitPrice, currency),
    quantity: String(line.quantity),
  }));
}

/** A part of an address, on one line and cut to PayPal's limit. The record keeps it whole. */
function fit(text: string | undefined, limit: number): string | undefined {
  const line = text?.replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ').trim();
  // The cut must not leave half of a surrogate pair.
  return (
    line
      ?.slice(0, limit)
      .replace(/\p{Cs}$/u, '')
      .trimEnd() || undefined
  );
}

function addressOf({
  street,
  street2,
  city,
  state,
  postalCode,
  country,
}: Partial<Address>): object {
  return {
    address_line_1: fit(street, 300),
    address_line_2: fit(street2, 300),
    admin_area_2: fit(city, 120),
    admin_area_1: fit(state, 300),
    postal_code: fit(postalCode, 60),
    country_code: country,
  };
}

/** A language tag in the one form that PayPal takes, such as `pt-BR`. */
function localeOf(tag = ''): string | undefined {
  const [named] = /^[a-z]{2}(-[a-z]{4})?(-[a-z]{2})?(?=-|$)/i.exec(tag.replaceAll('_', '-')) ?? [];
  if (!named) return undefined;
  const { language, region = '' } = new Intl.Locale(named).maximize();
  // PayPal knows Norwegian only as `no`.
  return /^[a-z]{2}-[A-Z]{2}$/.exec(`${language.replace(/^n[bn]$/, 'no')}-${region}`)?.[0];
}

/** The body that creates an order. */
export function newOrderOf(request: SessionRequest, settings: Settings): object {
  const { purchase } = request;
  const { shippingAddress: address } = purchase;
  const recipient = fit(address?.name, 300);
  const asked = request.shipping === 'hidden' ? 'NO_SHIPPING' : 'GET_FROM_FILE';
  return {
    intent: purchase.intent === 'sale' ? 'CAPTURE' : 'AUTHORIZE',
    purchase_units: [
      {
        amount: amountOf(purchase),
        items: itemsOf(purchase, settings.ascii),
        description: cleanText(purchase.description, TEXT_LIMIT, settings.ascii) || undefined,
        invoice_id: purchase.invoiceNumber,
        custom_id: purchase.checkoutId,
        shipping: address && {
          name: recipient ? { full_name: recipient } : undefined,
          address: addressOf(address),
        },
      },
    ],
    payment_source: {
      paypal: {
        email_address: request.email,
        experience_context: {
          brand_name: cleanText(settings.shopName ?? '', TEXT_LIMIT, settings.ascii) || undefined,
          return_url: request.returnUrl,
          cancel_url: request.cancelUrl,
          user_action: request.userAction === 'commit' ? 'PAY_NOW' : 'CONTINUE',
          landing_page: request.funding === 'card' ? 'GUEST_CHECKOUT' : undefined,
          shipping_preference: address ? 'SET_PROVIDED_ADDRESS' : asked,
          order_update_callback_config: request.callbackUrl && {
            callback_url: request.callbackUrl,
            callback_events: ['SHIPPING_ADDRESS', 'SHIPPING_OPTIONS'],
          },
          locale: localeOf(request.locale) ?? localeOf(settings.locale),
        },
      },
    },
  };
}

/**
 * The patch that makes the order hold what the buyer confirmed, unless it is known to already.
 * A capture takes no amount, and charges whatever the order holds.
 */
export function patchFor({
  purchase,
  heldAmount,
  approvedAddress,
  shipping,
}: Extract<Call, { kind: 'pay' }>): object[] | undefined {
  const address = purchase.shippingAddress ? undefined : approvedAddress;
  const isHeld = heldAmount === purchase.amount && shipping?.heldOption === shipping?.option.id;
  // A shipping callback's answer may have reached PayPal after the order was read.
  if (isHeld && !shipping && !address?.country) return undefined;
  const options = shipping && !isHeld && [optionOf(shipping.option, purchase.currency, true)];
  return [
    { op: 'replace', path: `${UNIT}/amount`, value: amountOf(purchase, shipping !== undefined) },
    ...(options ? [{ op: 'replace', path: `${UNIT}/shipping/options`, value: options }] : []),
    ...(address?.country
      ? [{ op: 'replace', path: `${UNIT}/shipping/address`, value: addressOf(address) }]
      : []),
  ];
}

export function approvalUrlOf({ links }: RestOrder): string | undefined {
  return links.find(
    ({ rel, href }) => ['payer-action', 'approve'].includes(rel) && /^https?:\/\//.test(href),
  )?.href;
}

/** Who approved an order, and where it ships. */
export function payerOf(order: RestOrder): Payer {
  const [unit] = order.purchase_units ?? [];
  const person = { ...order.payment_source?.paypal, ...order.payer };
  const address = unit?.shipping?.address;
  return {
    buyer: {
      id: person.payer_id ?? person.account_id,
      email: person.email_address,
      firstName: person.name?.given_name,
      lastName: person.name?.surname,
      business: person.business_name,
      phone: (person.phone?.phone_number ?? person.phone_number)?.national_number,
      country: person.address?.country_code,
      verified:
        person.account_status === undefined ? undefined : person.account_status === 'VERIFIED',
    },
    shippingAddress: address && {
      name: unit.shipping?.name?.full_name,
      street: address.address_line_1,
      street2: address.address_line_2,
      city: address.admin_area_2,
      state: address.admin_area_1,
      postalCode: address.postal_code,
      country: address.country_code,
    },
  };
}

/** Whether a capture of the order would take this total. */
export function holdsAmount(
  order: RestOrder,
  { amount, currency }: { amount: number; currency: Currency },
): boolean {
  return isAmount(order.purchase_units?.[0]?.amount, amount, currency);
}

export function approvalOf(order: RestOrder, query: ApprovalQuery): ApprovalDetails {
  const [unit] = order.purchase_units ?? [];
  return {
    ...payerOf(order),
    heldAmount: minorUnitsOf(unit?.amount, query.currency),
    heldOption: unit?.shipping?.options?.find(({ selected }) => selected)?.id,
  };
}
