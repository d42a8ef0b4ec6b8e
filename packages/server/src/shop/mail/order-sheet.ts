import { isPagesReference, optionTexts, type CheckoutRecord } from '../../core/index.js';
import type { Paragraph } from './letter.js';

const words = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' ');

/** Indented, so that what a buyer wrote never starts a line. */
function section(heading: string, lines: Paragraph): Paragraph {
  const indented = lines.flatMap((line) => (line ? `  ${line}` : []));
  return indented.length > 0 ? [heading, ...indented] : [];
}

/** An order as the merchant needs it to pack and send it. */
export function orderSheet(checkout: CheckoutRecord): Paragraph[] {
  const {
    currency,
    items,
    pricedBy,
    buyer = {},
    shippingAddress: address = {},
    agreement,
  } = checkout;
  const charge = (label: string, amount: string): string | false =>
    Number(amount) !== 0 && `${label}: ${amount} ${currency}`;
  return [
    [
      pricedBy === 'page' &&
        "The buyer's page chose this amount and the words below. Check the amount before you count an invoice or an order as paid.",
    ],
    section(
      'Items',
      items.flatMap(({ quantity, name, sku, unitPrice, options }) => [
        words(`${quantity} × ${name}`, sku && `(${sku})`, `at ${unitPrice} ${currency}`),
        ...optionTexts(options).map((option) => `    ${option}`),
      ]),
    ),
    [
      charge('Shipping', checkout.shipping),
      charge('Handling', checkout.handling),
      charge('Insurance', checkout.insurance),
      charge('Tax', checkout.tax),
      charge('Discount', `-${checkout.discount}`),
      charge('Total', checkout.amount),
    ],
    section(
      agreement?.status === 'missing'
        ? 'This billing agreement was asked for, but was not set up'
        : 'Billing agreement',
      [agreement?.description],
    ),
    section('Note from the buyer', checkout.note?.split('\n') ?? []),
    section('Buyer', [
      words(buyer.firstName, buyer.lastName),
      buyer.business,
      buyer.email,
      buyer.phone,
    ]),
    section('Ship to', [
      address.name,
      address.street,
      address.street2,
      words(address.city, address.state, address.postalCode),
      address.country,
    ]),
    section('Shipping method', [checkout.shippingOption?.label]),
    section(isPagesReference(checkout) ? "Reference, chosen by the buyer's page" : 'Reference', [
      checkout.reference,
    ]),
  ];
}
