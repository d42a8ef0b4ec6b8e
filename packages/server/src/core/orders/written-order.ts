// Reads an order as programs in other languages write one. What it does not recognise it leaves as
// it is, for the schema to refuse by name.

type Normalizer = (value: unknown) => unknown;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** PHP writes an empty object as an empty list. */
const isEmptyList = (value: unknown): boolean => Array.isArray(value) && value.length === 0;

const asIs: Normalizer = (value) => value;

/** A field that is `null` counts as left out. */
const objectOf =
  (fields: Record<string, Normalizer>, others = asIs): Normalizer =>
  (value) => {
    if (isEmptyList(value)) return undefined;
    if (!isObject(value)) return value;
    const normalizers = new Map(Object.entries(fields));
    return Object.fromEntries(
      Object.entries(value)
        .filter(([, each]) => each !== null)
        .map(([name, each]) => [name, (normalizers.get(name) ?? others)(each)]),
    );
  };

/** PHP writes a list with gaps, such as one that was filtered, as an object of positions. */
const listOf =
  (element: Normalizer): Normalizer =>
  (value) => {
    const hasPositions = isObject(value) && Object.keys(value).every((key) => /^\d+$/.test(key));
    const list = hasPositions ? Object.values(value) : value;
    return Array.isArray(list) ? list.map(element) : list;
  };

/** A database's ids are often numbers. */
const text: Normalizer = (value) => (Number.isSafeInteger(value) ? String(value) : value);

const textOrNone: Normalizer = (value) =>
  typeof value === 'string' && value.trim() === '' ? undefined : text(value);

const code: Normalizer = (value) => (typeof value === 'string' ? value.toUpperCase() : value);

const count: Normalizer = (value) =>
  typeof value === 'string' && /^\d+(\.(0{1,2}|0{4,}))?$/.test(value) ? Number(value) : value;

const flag: Normalizer = (value) =>
  value === 0 || value === 1 || value === '0' || value === '1' ? Number(value) === 1 : value;

/** A decimal type's own text, such as `40.0000`, `0.4e2` or `0E-8`. No digit is rounded away. */
const amount: Normalizer = (value) => {
  // Any other number could be a float, or could be meant in cents.
  if (value === 0) return '0';
  if (typeof value !== 'string') return value;
  // "1.000" may mean a thousand, so leave it to be refused.
  if (/^[1-9]\d{0,2}\.\d{3}$/.test(value)) return value;
  const [, sign = '', whole, fraction = '', exponent] =
    /^(-?)(\d{1,40})(?:\.(\d{1,40}))?(?:e([+-]?\d{1,2}))?$/i.exec(value) ?? [];
  if (whole === undefined) return value;
  const point = whole.length + Number(exponent ?? 0);
  const digits = '0'.repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, '0');
  const split = Math.max(point, 1);
  const decimals = digits.slice(split).replace(/(?<=\d\d)0+$/, '');
  const plain = digits.slice(0, split).replace(/^0+(?=\d)/, '') + (decimals && `.${decimals}`);
  return /[1-9]/.test(plain) ? sign + plain : plain;
};

export const readWrittenOrder = objectOf({
  currency: code,
  items: listOf(
    objectOf({ sku: text, unitPrice: amount, quantity: count, options: objectOf({}, text) }),
  ),
  shipping: amount,
  tax: amount,
  handling: amount,
  insurance: amount,
  discount: amount,
  reference: text,
  // What is inside is the merchant's own, and comes back as it was written.
  metadata: (value) => (isEmptyList(value) ? {} : value),
  invoiceNumber: textOrNone,
  shippingAddress: objectOf({ postalCode: textOrNone, country: code }),
  shippingOptions: listOf(objectOf({ id: text, amount, tax: amount })),
  digital: flag,
  agreement: objectOf({
    custom: textOrNone,
    schedule: objectOf({
      amount,
      frequency: count,
      term: count,
      maxFailedPayments: count,
      retryDays: count,
    }),
  }),
});
