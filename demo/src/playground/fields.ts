import { isRest } from '../gateway.js';

export interface Field {
  /** The attribute or CSS property, unless the field has a `label`. */
  name: string;
  /** Marks a control of the playground itself, which the button does not get. */
  label?: string;
  /** The first is the default. */
  options?: { value: string; text: string }[];
  input?: 'checkbox' | 'textarea';
  /** What the playground starts with. */
  initial?: string;
  /** What the widget assumes when it is left out. */
  fallback?: string;
  hint?: string;
  wide?: true;
  /** The way of selling that it belongs to. */
  sells?: string;
  /** The standard CSS property whose values it takes. */
  like?: string;
}

function choice(name: string, ...values: string[]): Field {
  const options = values.map((value) => ({ value, text: value }));
  return { name, options, initial: values[0], fallback: values[0] };
}

function languages(): Field {
  const names = new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' });
  const options = Object.keys(import.meta.glob('../../../packages/widget/src/locales/*.json'))
    .map((path) => path.replace(/.*\/|\.json$/g, ''))
    .map((value) => ({ value, text: names.of(value) ?? value }))
    .sort((a, b) => a.text.localeCompare(b.text, 'en'));
  return { name: 'lang', options, initial: 'en', fallback: 'en' };
}

export const groups: Record<string, Field[]> = {
  Look: [
    choice('color', 'blue', 'gold', 'navy', 'white', 'black'),
    choice('shape', 'rect', 'pill', 'sharp'),
    choice('label', 'checkout', 'pay', 'buy', 'donate', 'subscribe', 'paypal'),
    choice('funding', 'paypal', 'card'),
    languages(),
    { name: 'dark', label: 'A dark page', input: 'checkbox' },
    { name: 'disabled', input: 'checkbox' },
    { name: 'texts', input: 'textarea', hint: 'JSON, such as {"checkout":"Order with PayPal"}' },
  ],
  'What to sell': [
    {
      ...choice('sells', 'sku', 'items', 'amount', 'order', 'order-url', 'from-form'),
      label: 'Priced by',
      wide: true,
    },
    {
      name: 'sku',
      sells: 'sku',
      initial: 'mug',
      hint: `mug, teapot, bowl, vase${isRest ? ' or platter' : ', platter or club'}`,
    },
    { name: 'quantity', sells: 'sku', fallback: '1' },
    {
      name: 'items',
      sells: 'items',
      input: 'textarea',
      initial: '[{"sku":"teapot"},{"sku":"bowl","quantity":2}]',
    },
    { name: 'amount', sells: 'amount', initial: '10.00', hint: 'From 1.00 to 500.00' },
    { name: 'currency', sells: 'amount', initial: 'USD', hint: 'This shop takes only USD' },
    { name: 'description', sells: 'amount' },
    ...(isRest ? [] : [{ ...choice('period', 'once', 'monthly', 'yearly'), sells: 'amount' }]),
    { name: 'no-shipping', sells: 'amount', input: 'checkbox' },
    {
      name: 'order',
      sells: 'order',
      input: 'textarea',
      hint: "Signed by the shop's server. Each can be paid once",
    },
    {
      name: 'order-url',
      sells: 'order-url',
      wide: true,
      initial: '/signed-order',
      hint: 'Asked for a signed order at each click',
    },
    { name: 'from-form', sells: 'from-form', input: 'checkbox', initial: 'on' },
    { name: 'note', wide: true, hint: "The buyer's words to the shop" },
  ],
  Checkout: [
    { ...choice('user-action', 'commit', 'continue'), hint: 'continue adds the review step' },
    choice('mode', 'auto', 'popup', 'redirect'),
    choice('intent', 'sale', 'authorization', ...(isRest ? [] : ['order'])),
    { name: 'reference', hint: 'Your id for the purchase' },
    { name: 'success-url', hint: 'Such as /index.html' },
    { name: 'cancel-url', hint: 'Such as /' },
    { name: 'email', hint: 'To prefill at PayPal' },
    { name: 'endpoint', hint: 'If not beside widget.js' },
  ],
  'CSS properties': [
    {
      name: '--payflow-width',
      like: 'width',
      fallback: '100%',
      hint: '150px to 750px, if it fits',
    },
    { name: '--payflow-height', like: 'height', fallback: '48px', hint: '25px at least' },
    { name: '--payflow-radius', like: 'border-radius', hint: 'Such as 12px' },
    { name: '--payflow-status-color', like: 'color', wide: true, hint: 'Such as teal' },
    { name: '--payflow-status-font', like: 'font', wide: true, hint: 'Such as 16px serif' },
  ],
};

export const fields = Object.values(groups).flat();
