import type { Fields } from '../fields.js';
import { writeAmount } from '../paypal/amounts.js';
import type { Address, Line, Order } from '../paypal/order.js';
import { readAmount, readCurrency } from './amount-fields.js';
import { lineNumbers, required } from './field-rules.js';
import { paypalRefusal, Refusal } from './refusal.js';

/** What AMT is made of: each field, its name on the approval page, and its sign in the sum. */
const PARTS = [
  ['ITEMAMT', 'Items', 1n],
  ['FREIGHTAMT', 'Shipping', 1n],
  ['HANDLINGAMT', 'Handling', 1n],
  ['INSURANCEAMT', 'Insurance', 1n],
  ['TAXAMT', 'Tax', 1n],
  ['DISCOUNT', 'Discount', -1n],
] as const;

const TOGETHER = ['SHIPTOSTREET', 'SHIPTOCITY', 'SHIPTOSTATE', 'SHIPTOZIP', 'SHIPTOCOUNTRY'];

/** Reads the order fields, and refuses an order that does not add up. */
export function readOrder(request: Fields, usualCurrency?: string): Order {
  const currency = readCurrency(request.CURRENCY ?? usualCurrency);
  const amount = (name: string): bigint => readUnsigned(request, name, currency);
  const checkSum = (name: string, terms: bigint[]): void => {
    const sum = terms.reduce((a, b) => a + b, 0n);
    if (amount(name) !== sum) {
      throw paypalRefusal(10413, `${name} should be ${writeAmount(sum, currency)}.`);
    }
  };

  const total = amount('AMT');
  if (
    total === 0n &&
    !((request.L_BILLINGTYPE0 ?? request.BILLINGTYPE) && request.TRXTYPE === 'A')
  ) {
    throw new Refusal(
      'amount',
      'AMT must be above zero, except in an authorization with a BILLINGTYPE',
    );
  }
  const lines = readLines(request, currency);
  const parts = PARTS.filter(([name]) => name in request).map(([name, label, sign]) => ({
    label,
    amount: sign * amount(name),
  }));

  const costs = lines.map(({ cost, quantity }) => cost * quantity);
  const taxes = lines.flatMap(({ tax, quantity }) => (tax === undefined ? [] : [tax * quantity]));
  const terms = parts.map((part) => part.amount);
  if (costs.length > 0) checkSum('ITEMAMT', costs);
  if (taxes.length > 0) checkSum('TAXAMT', taxes);
  if (terms.length > 0) checkSum('AMT', terms);

  const shipTo = readShipTo(request);
  return { total, currency, description: request.ORDERDESC, lines, parts, shipTo };
}

function readUnsigned(request: Fields, name: string, currency: string): bigint {
  const amount = readAmount(name, required(request, name), currency);
  if (amount < 0n) throw new Refusal('amount', `${name} must not be negative`);
  return amount;
}

function readLines(request: Fields, currency: string): Line[] {
  const numbers = lineNumbers(request);
  const first = numbers[0] === 1 ? 1 : 0;
  if (numbers.some((n, index) => n !== first + index)) {
    throw new Refusal('field', 'lines must be numbered from 0 or 1, with no gaps');
  }
  return numbers.map((n) => readLine(request, n, currency));
}

function readLine(request: Fields, n: number, currency: string): Line {
  const cost = readAmount(`L_COST${n}`, required(request, `L_COST${n}`), currency);
  if (cost === 0n) throw new Refusal('field', `L_COST${n} is zero; leave free items out`);
  return {
    name: request[`L_NAME${n}`],
    description: request[`L_DESC${n}`],
    quantity: BigInt(required(request, `L_QTY${n}`)),
    cost,
    tax: `L_TAXAMT${n}` in request ? readUnsigned(request, `L_TAXAMT${n}`, currency) : undefined,
  };
}

function readShipTo(request: Fields): Address | undefined {
  const missing = TOGETHER.filter((name) => !(name in request));
  if (missing.length === TOGETHER.length) return undefined;
  if (missing.length > 0) throw new Refusal('field', `the address lacks ${missing.join(', ')}`);
  const names = [request.SHIPTOFIRSTNAME, request.SHIPTOMIDDLENAME, request.SHIPTOLASTNAME];
  return {
    name: request.SHIPTONAME ?? (names.filter(Boolean).join(' ') || undefined),
    street: required(request, 'SHIPTOSTREET'),
    street2: request.SHIPTOSTREET2,
    city: required(request, 'SHIPTOCITY'),
    // Not every country has states or postal codes, so these two may be sent empty.
    state: request.SHIPTOSTATE,
    zip: request.SHIPTOZIP,
    country: required(request, 'SHIPTOCOUNTRY'),
  };
}

/** A call that only mentions an order need not itemize it. If it does, the sums must be right. */
export function checkItemized(request: Fields, usualCurrency?: string): void {
  if ('ITEMAMT' in request || lineNumbers(request).length > 0) readOrder(request, usualCurrency);
}
