import {
  FieldError,
  PayflowCheckoutError,
  advice,
  checkTotal,
  orderOf,
  quote,
  type AgreementTerms,
  type CartLine,
  type Currency,
  type NamedOffer,
  type Order,
} from '../../core/index.js';

/** `from` is included and `until` is not. Both are in milliseconds since 1970. */
interface Span {
  from?: number;
  until?: number;
}

/** A sale price, and the period in which it certainly applies. */
export interface Sale extends Span {
  price: number;
}

/** The period in which a sale with an unclear price or dates might apply. The item is not sold then. */
interface SaleDoubt extends Span {
  cause: string;
}

/** Amounts are in minor units, for one unit. */
export interface CatalogItem {
  sku: string;
  name: string;
  description?: string;
  currency: Currency;
  price: number;
  sale?: Sale;
  doubt?: SaleDoubt;
  tax: number;
  shipping: number;
  digital: boolean;
  agreement?: AgreementTerms;
  /** How many may be sold in all. Absent means no limit. */
  stock?: number;
  /** The download that a buyer gets: a path inside the folder of files. */
  file?: string;
}

export type Catalog = ReadonlyMap<string, CatalogItem>;

/** Returns the first item with a billing agreement. One is enough to check the gateway's support. */
export function offersIn(catalog: Catalog): NamedOffer[] {
  for (const { sku, agreement } of catalog.values())
    if (agreement) return [[`The catalogue's ${quote(sku)}`, { agreement }]];
  return [];
}

const mismatch = (message: string): FieldError =>
  new FieldError('invalid_order', message, 'sku', advice('orderSeparately'));

/** PayPal makes one agreement for a checkout. A schedule's price is for one unit. */
function agreementOf(lines: (CatalogItem & CartLine)[]): AgreementTerms | undefined {
  const [line, ...others] = lines.filter(({ agreement }) => agreement);
  if (!line?.agreement) return undefined;
  const { schedule } = line.agreement;
  const isAlike = ({ sku, agreement }: CatalogItem): boolean =>
    schedule ? sku === line.sku : JSON.stringify(agreement) === JSON.stringify(line.agreement);
  if (!others.every(isAlike))
    throw mismatch('A cart can hold only one subscription or billing agreement');
  const units = others.reduce((sum, { quantity }) => sum + quantity, line.quantity);
  return {
    ...line.agreement,
    schedule: schedule && { ...schedule, amount: schedule.amount * units },
  };
}

function priceAt(now: number, { sku, price, sale, doubt }: CatalogItem): number {
  const isNow = ({ from = -Infinity, until = Infinity }: Span): boolean =>
    now >= from && now < until;
  if (sale && isNow(sale)) return sale.price;
  if (!doubt || !isNow(doubt)) return price;
  throw new PayflowCheckoutError(
    'invalid_order',
    `SKU ${quote(sku)} has no certain price in the catalogue: ${doubt.cause}`,
  );
}

export function priceCart(catalog: Catalog, cart: CartLine[], now = Date.now()): Order {
  const lines = cart.map(({ sku, quantity, options }) => {
    const item = catalog.get(sku);
    if (item) return { ...item, price: priceAt(now, item), quantity, options };
    const cure = catalog.size === 0 ? ', which is empty. Set PAYFLOW_CATALOG' : '';
    throw new PayflowCheckoutError(
      'unknown_sku',
      `SKU ${quote(sku)} is not in the catalogue${cure}`,
    );
  });
  const [currency, other] = new Set(lines.map((line) => line.currency));
  if (!currency || other) {
    throw mismatch(
      `A cart is paid in one currency, but this one mixes ${String(currency)} and ${String(other)}`,
    );
  }
  const sum = (charge: 'tax' | 'shipping'): number =>
    lines.reduce((total, line) => total + line[charge] * line.quantity, 0);
  const items = lines.map(({ sku, name, description, price, quantity, options }) => ({
    sku,
    name,
    description,
    unitPrice: price,
    quantity,
    options,
  }));
  return checkTotal({
    ...orderOf(currency, items),
    tax: sum('tax'),
    shipping: sum('shipping'),
    digital: lines.every((line) => line.digital),
    agreement: agreementOf(lines),
  });
}
