import { PayflowCheckoutError, quote } from '../errors.js';
import type { Currency } from '../money.js';
import type { AgreementTerms } from './agreement-terms.js';
import { checkTotal, orderOf, type Order } from './order.js';

/** Amounts are in minor units, for one unit. */
export interface CatalogItem {
  sku: string;
  name: string;
  description?: string;
  currency: Currency;
  price: number;
  tax: number;
  shipping: number;
  digital: boolean;
  agreement?: AgreementTerms;
}

export type Catalog = ReadonlyMap<string, CatalogItem>;

export interface CartLine {
  sku: string;
  quantity: number;
}

/** PayPal makes one agreement for a checkout. A schedule's price is for one unit. */
function agreementOf(lines: (CatalogItem & CartLine)[]): AgreementTerms | undefined {
  const [line, ...others] = lines.filter(({ agreement }) => agreement);
  if (!line?.agreement) return undefined;
  const { schedule } = line.agreement;
  if (
    others.some(
      ({ agreement }) => schedule || JSON.stringify(agreement) !== JSON.stringify(line.agreement),
    )
  ) {
    throw new PayflowCheckoutError(
      'invalid_order',
      'A cart can hold only one subscription or billing agreement',
    );
  }
  return {
    ...line.agreement,
    schedule: schedule && { ...schedule, amount: schedule.amount * line.quantity },
  };
}

export function priceCart(catalog: Catalog, cart: CartLine[]): Order {
  const lines = cart.map(({ sku, quantity }) => {
    const item = catalog.get(sku);
    if (item) return { ...item, quantity };
    const cure = catalog.size === 0 ? ', which is empty. Set PAYFLOW_CATALOG' : '';
    throw new PayflowCheckoutError(
      'unknown_sku',
      `SKU ${quote(sku)} is not in the catalogue${cure}`,
    );
  });
  const [currency, other] = new Set(lines.map((line) => line.currency));
  if (!currency || other) {
    throw new PayflowCheckoutError(
      'invalid_order',
      `A cart is paid in one currency, but this one mixes ${String(currency)} and ${String(other)}`,
    );
  }
  const sum = (charge: 'tax' | 'shipping'): number =>
    lines.reduce((total, line) => total + line[charge] * line.quantity, 0);
  const items = lines.map(({ sku, name, description, price, quantity }) => ({
    sku,
    name,
    description,
    unitPrice: price,
    quantity,
  }));
  return checkTotal({
    ...orderOf(currency, items),
    tax: sum('tax'),
    shipping: sum('shipping'),
    digital: lines.every((line) => line.digital),
    agreement: agreementOf(lines),
  });
}
