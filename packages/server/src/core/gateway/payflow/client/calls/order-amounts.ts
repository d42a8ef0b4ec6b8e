import {
  AmountError,
  CURRENCIES,
  MAX_AMOUNT,
  formatAmount,
  parseAmount,
  type Currency,
} from '../../../../money.js';
import { PayflowRequestError } from '../errors.js';
import { oneOf, type FieldWriter } from '../field-writer.js';
import { MAX_QUANTITY } from '../limits.js';

export interface LineItem {
  name: string;
  description?: string | undefined;
  /** Never zero. PayPal's manuals disagree on negative prices, so prefer `discount`. */
  unitPrice: string;
  quantity: number;
  /** For one unit. */
  tax?: string | undefined;
}

/** Amounts are decimal strings: `"12.50"`, or `"8000"` for yen. */
export interface OrderAmounts {
  /** `itemTotal + tax + shipping + handling + insurance - discount`. */
  amount: string;
  currency: Currency;
  items?: readonly LineItem[] | undefined;
  /** Worked out when left out. */
  itemTotal?: string | undefined;
  /** Worked out when left out, if the items carry tax. */
  tax?: string | undefined;
  shipping?: string | undefined;
  handling?: string | undefined;
  insurance?: string | undefined;
  /** Positive, and subtracted. */
  discount?: string | undefined;
}

/** What lies between the item total and the amount. */
const ADJUSTMENTS = [
  { field: 'tax', name: 'TAXAMT', sign: 1 },
  { field: 'shipping', name: 'FREIGHTAMT', sign: 1 },
  { field: 'handling', name: 'HANDLINGAMT', sign: 1 },
  { field: 'insurance', name: 'INSURANCEAMT', sign: 1 },
  { field: 'discount', name: 'DISCOUNT', sign: -1 },
] as const;

interface LineSums {
  itemTotal?: number;
  tax?: number;
}

/** Checks the sums that the gateway would refuse with 10413. Returns the amount in minor units. */
export function writeAmounts(writer: FieldWriter, order: OrderAmounts): number {
  const currency = oneOf('currency', order.currency, CURRENCIES);
  const format = (minor: number): string => formatAmount(minor, currency);
  const amount = toMinorUnits('amount', order.amount, currency);
  writer.set('AMT', format(amount));
  writer.set('CURRENCY', currency);

  const sums = writeLines(writer, order.items ?? [], currency);
  const statedOrSummed = (field: keyof OrderAmounts, summed?: number): number | undefined => {
    if (order[field] === undefined) return summed;
    const stated = toMinorUnits(field, order[field], currency);
    if (summed === undefined || summed === stated) return stated;
    throw new PayflowRequestError(
      field,
      `is ${format(stated)}, but the items add up to ${format(summed)}`,
    );
  };

  let adjustment: number | undefined;
  for (const { field, name, sign } of ADJUSTMENTS) {
    const minor = statedOrSummed(field, field === 'tax' ? sums.tax : undefined);
    if (minor === undefined) continue;
    writer.set(name, format(minor));
    adjustment = (adjustment ?? 0) + sign * minor;
  }

  const knownItemTotal = statedOrSummed('itemTotal', sums.itemTotal);
  if (knownItemTotal === undefined && adjustment === undefined) return amount;

  const itemTotal = knownItemTotal ?? Math.max(0, amount - (adjustment ?? 0));
  const total = itemTotal + (adjustment ?? 0);
  if (total !== amount) {
    throw new PayflowRequestError(
      'amount',
      `is ${format(amount)}, but the order's parts add up to ${format(total)}`,
    );
  }
  writer.set('ITEMAMT', format(withinLimit('itemTotal', itemTotal, currency)));
  return amount;
}

export function toMinorUnits(field: string, input: unknown, currency: Currency): number {
  if (typeof input !== 'string') {
    const example = formatAmount(1250, currency);
    throw new PayflowRequestError(field, `must be a decimal string, such as "${example}"`);
  }
  try {
    return parseAmount(input, currency);
  } catch (error) {
    throw error instanceof AmountError ? new PayflowRequestError(field, error.message) : error;
  }
}

function writeLines(writer: FieldWriter, items: readonly LineItem[], currency: Currency): LineSums {
  const sums: LineSums = {};
  for (const [line, item] of items.entries()) {
    const field = `items[${line}]`;
    const { quantity } = item;
    if (!Number.isInteger(quantity) || quantity < 1 || quantity > MAX_QUANTITY) {
      throw new PayflowRequestError(
        `${field}.quantity`,
        `must be a whole number from 1 to ${MAX_QUANTITY}`,
      );
    }
    const price = toUnitPrice(`${field}.unitPrice`, item.unitPrice, currency);
    writer.text('L_NAME', `${field}.name`, item.name, { line, fallback: `Item ${line + 1}` });
    writer.text('L_DESC', `${field}.description`, item.description, { line });
    writer.set(`L_COST${line}`, formatAmount(price, currency));
    writer.set(`L_QTY${line}`, String(quantity));
    sums.itemTotal = (sums.itemTotal ?? 0) + withinLimit(field, price * quantity, currency);

    if (item.tax === undefined) continue;
    const tax = toMinorUnits(`${field}.tax`, item.tax, currency);
    writer.set(`L_TAXAMT${line}`, formatAmount(tax, currency));
    sums.tax = withinLimit('tax', (sums.tax ?? 0) + tax * quantity, currency);
  }
  if ((sums.itemTotal ?? 0) < 0) throw new PayflowRequestError('items', 'add up to less than zero');
  return sums;
}

function toUnitPrice(field: string, input: unknown, currency: Currency): number {
  const price =
    typeof input === 'string' && input.startsWith('-')
      ? -toMinorUnits(field, input.slice(1), currency)
      : toMinorUnits(field, input, currency);
  if (price === 0) {
    throw new PayflowRequestError(field, 'is zero, which PayPal refuses: leave free items out');
  }
  return price;
}

/** Also keeps every sum well inside the integers that a number holds exactly. */
function withinLimit(field: string, minor: number, currency: Currency): number {
  if (Math.abs(minor) <= MAX_AMOUNT) return minor;
  throw new PayflowRequestError(
    field,
    `comes to more than the gateway's limit of ${formatAmount(MAX_AMOUNT, currency)} ${currency}`,
  );
}
