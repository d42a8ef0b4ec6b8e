import { PayflowCheckoutError } from '../../errors.js';
import { FieldError, advice } from '../../orders/advice.js';
import type { Options } from '../../orders/buyer-words.js';
import { MAX_QUANTITY, quantitySchema } from '../../orders/order.js';
import type { CartLine, PriceList } from '../../orders/pricing.js';
import { plainDigits } from '../../orders/typed-numbers.js';
import type { Fields } from './form-encoding.js';

/** What a request sells. It names one of `items`, `order` and `amount`. */
interface Goods {
  items?: CartLine[];
  order?: string;
  amount?: string;
}

const isFilled = (value: string): boolean => value.trim() !== '';

/** The last value that is not empty, so that radio buttons and an "Other" box work together. */
export function valueOf(fields: Fields, wanted: string): string | undefined {
  return fields.findLast(([name, value]) => name === wanted && isFilled(value))?.[1];
}

const has = (fields: Fields, wanted: string): boolean => fields.some(([name]) => name === wanted);

/** The filled values of each `prefix[KEY]`, by key. */
function keyed(fields: Fields, prefix: string): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const [name, value] of fields) {
    if (!name.startsWith(`${prefix}[`) || !name.endsWith(']')) continue;
    // PHP's pages name a group of checkboxes `option[Extras][]`.
    const key = name.slice(prefix.length + 1, -1).replace(/]\[$/, '');
    const values = found.get(key) ?? [];
    if (isFilled(value)) values.push(value);
    found.set(key, values);
  }
  return found;
}

export const quantityRefusal = (message: string, field: string): FieldError =>
  new FieldError(
    'invalid_quantity',
    message,
    field,
    advice('enterQuantity', { least: '1', most: String(MAX_QUANTITY) }),
  );

function readQuantity(field: string, text = ''): number {
  const digits = plainDigits(text);
  const { data } = quantitySchema.safeParse(/^\d+$/.test(digits) ? Number(digits) : undefined);
  if (data) return data;
  const name = field.slice(0, 300);
  throw quantityRefusal(`${name}: must be a whole number from 1 to ${MAX_QUANTITY}`, name);
}

function sheetLines(sheet: Map<string, string[]>): CartLine[] {
  return [...sheet].flatMap(([sku, values]) => {
    const text = values.at(-1) ?? '';
    if (/^0*$/.test(plainDigits(text))) return [];
    return { sku, quantity: readQuantity(`quantity[${sku}]`, text) };
  });
}

/** Several values under one name are ticked boxes, and all of them count. */
export function optionsIn(fields: Fields): Options {
  return Object.fromEntries(
    [...keyed(fields, 'option')]
      .filter(([, values]) => values.length > 0)
      .map(([name, values]) => [name, values.join(', ')]),
  );
}

/**
 * Throws if a quantity other than 1 comes with an amount, since the page would show more than is
 * bought. Plain forms skip this check, for compatibility: they ignore the field.
 */
export function refuseQuantityOfAmount(fields: Fields, { amount }: Goods): void {
  const quantity = valueOf(fields, 'quantity');
  if (amount === undefined || quantity === undefined || readQuantity('quantity', quantity) === 1)
    return;
  throw new PayflowCheckoutError(
    'invalid_request',
    'A quantity field needs a sku: it does not multiply an amount',
  );
}

/**
 * Drops the `quantity[…]` fields of a plain form that names its goods in another way, as they may
 * be the form's own. It keeps those that ask for something on the price list which those goods
 * leave out.
 */
export function withoutOwnQuantities(fields: Fields, named: Goods, priceList?: PriceList): Fields {
  const { items, order, amount } = named;
  if ((items ?? order ?? amount) === undefined) return fields;
  return fields.filter(([name, value]) => {
    const [sku] = keyed([[name, value]], 'quantity').keys();
    if (sku === undefined) return true;
    if (order !== undefined || !priceList?.has(sku)) return false;
    const count = Number(plainDigits(value));
    return count !== 0 && !items?.some((line) => line.sku === sku && line.quantity === count);
  });
}

/**
 * Returns what the form sells. Its fields override `preset`, which comes from the element's
 * attributes.
 */
export function goodsIn(fields: Fields, preset: Goods): Goods {
  // The shop has signed for these goods, perhaps after reading this very form.
  if (preset.order !== undefined) return preset;
  const sheet = keyed(fields, 'quantity');
  const amount = valueOf(fields, 'amount');
  const hasQuantity = has(fields, 'quantity');
  const quantity = (): number => readQuantity('quantity', valueOf(fields, 'quantity'));
  const options = optionsIn(fields);
  const withOptions = (line: CartLine): CartLine => ({
    ...line,
    options: { ...line.options, ...options },
  });

  const presetLine = preset.items?.length === 1 ? preset.items[0] : undefined;
  const replacesPreset = has(fields, 'amount') || (sheet.size > 0 && !hasQuantity);
  const sku = valueOf(fields, 'sku') ?? (replacesPreset ? undefined : presetLine?.sku);
  const lines = sheetLines(sheet);
  if (sku !== undefined) {
    const count = hasQuantity ? quantity() : (presetLine?.quantity ?? 1);
    return { items: [withOptions({ ...presetLine, sku, quantity: count }), ...lines], amount };
  }
  if (lines.length > 0) return { items: lines.map(withOptions), amount };
  const [first] = sheet.keys();
  if (first !== undefined && amount === undefined) {
    throw new FieldError(
      'invalid_quantity',
      'Every quantity of the order sheet is empty or 0',
      `quantity[${first}]`,
      advice('chooseItem'),
    );
  }
  // If the buyer emptied the amount, do not fall back on a preset one that they cannot see.
  if (has(fields, 'amount')) return { amount };
  if (hasQuantity && (preset.items ?? preset.amount) !== undefined && quantity() !== 1) {
    throw new PayflowCheckoutError(
      'invalid_request',
      'A quantity field needs one sku to apply to. For several items, name the fields quantity[SKU]',
    );
  }
  return { ...preset, items: preset.items?.map(withOptions) };
}
