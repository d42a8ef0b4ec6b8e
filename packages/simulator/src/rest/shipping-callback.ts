import { request as post } from 'undici';
import { z } from 'zod';
import { ControlError } from '../control-error.js';
import type { Address } from '../paypal/order.js';
import type { RestAccount, RestOrder } from './account.js';
import {
  amountSchema,
  readTerms,
  shippingOptionsSchema,
  type OrderRequest,
} from './order-request.js';
import { orProblem, Problem } from './problem.js';

const TIMEOUT_MS = 30_000;

export const isLoopback = (url: string): boolean =>
  /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);

/** Strict, because a further field breaks a checkout at PayPal. */
const offerSchema = z.strictObject({
  id: z.string(),
  purchase_units: z.tuple([
    z.strictObject({
      reference_id: z.string(),
      amount: amountSchema,
      shipping_options: shippingOptionsSchema,
    }),
  ]),
});

const issueSchema = z.enum([
  'ADDRESS_ERROR',
  'COUNTRY_ERROR',
  'STATE_ERROR',
  'ZIP_ERROR',
  'METHOD_UNAVAILABLE',
  'STORE_UNAVAILABLE',
]);

const REFUSED: Record<z.infer<typeof issueSchema>, string> = {
  ADDRESS_ERROR: 'ship to this address',
  COUNTRY_ERROR: 'ship to this country',
  STATE_ERROR: 'ship to this state',
  ZIP_ERROR: 'ship to this postal code',
  METHOD_UNAVAILABLE: 'offer this shipping option',
  STORE_UNAVAILABLE: 'offer pickup at this store',
};

const refusalSchema = z.object({
  name: z.literal('UNPROCESSABLE_ENTITY'),
  details: z.tuple([z.object({ issue: issueSchema })], z.unknown()),
});

/** What a buyer has picked on the page of an order with a shipping callback. */
export interface ShippingChoice {
  address: Address;
  option?: string;
}

const callbackOf = ({ request }: RestOrder): { callback_url: string } | undefined =>
  request.payment_source?.paypal.experience_context.order_update_callback_config;

/** The order, if it has a callback that the simulator will call: one on this machine. */
export function orderWithCallback(account: RestAccount, token: string): RestOrder | undefined {
  const order = account.orders.get(token);
  const url = order && callbackOf(order)?.callback_url;
  return url && isLoopback(url) ? order : undefined;
}

export const optionsOf = ({ request }: RestOrder): z.infer<typeof shippingOptionsSchema> =>
  request.purchase_units[0].shipping?.options ?? [];

const badAnswer = (cause: string): ControlError =>
  new ControlError('no_answer', `The shop's shipping callback failed. ${cause}`);

function parseAnswer<T>(schema: z.ZodType<T>, body: unknown): T {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  throw badAnswer(z.prettifyError(parsed.error));
}

async function ask(order: RestOrder, { address, option }: ShippingChoice): Promise<unknown> {
  const [{ reference_id, custom_id, amount }] = order.request.purchase_units;
  const picked = optionsOf(order).find(({ id }) => id === option);
  const question = {
    id: order.checkout.token,
    shipping_address: {
      country_code: address.country,
      admin_area_1: address.state,
      admin_area_2: address.city,
      postal_code: address.zip,
    },
    shipping_option: picked && { ...picked, selected: undefined },
    purchase_units: [{ reference_id, custom_id, amount }],
  };
  // Unlike `fetch`, this follows no redirect, which could lead off the machine.
  const { statusCode, body } = await post(callbackOf(order)?.callback_url ?? '', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(question),
    signal: AbortSignal.timeout(TIMEOUT_MS),
    reset: true,
  }).catch(() => {
    throw badAnswer('It did not answer.');
  });
  const answer = await body.json().catch(() => undefined);
  if (statusCode === 200) return answer;
  if (statusCode !== 422) throw badAnswer(`It answered HTTP ${statusCode}.`);
  const [{ issue }] = parseAnswer(refusalSchema, answer).details;
  throw new ControlError('not_allowed', `The shop does not ${REFUSED[issue]} (${issue}).`);
}

function applyOffer(order: RestOrder, answer: unknown): void {
  const { checkout } = order;
  const { id, purchase_units } = parseAnswer(offerSchema, answer);
  const [{ reference_id, amount, shipping_options: options }] = purchase_units;
  const [unit] = order.request.purchase_units;
  if (id !== checkout.token || reference_id !== unit.reference_id)
    throw badAnswer('It must repeat the id and the reference_id.');
  if (amount.currency_code !== unit.amount.currency_code)
    throw badAnswer(`The order is in ${unit.amount.currency_code}.`);
  const request: OrderRequest = {
    ...order.request,
    purchase_units: [{ ...unit, amount, shipping: { options } }],
  };
  const terms = orProblem(() => readTerms(request));
  if (terms instanceof Problem) throw badAnswer(JSON.stringify(terms.body));
  order.request = request;
  checkout.terms = terms;
}

/** Has the merchant price the buyer's choice, and changes the order. Throws if they do not. */
export async function callBack(
  account: RestAccount,
  order: RestOrder,
  choice: ShippingChoice,
): Promise<void> {
  const { token } = order.checkout;
  account.checkouts.approvable(token);
  const answer = await ask(order, choice);
  const checkout = account.checkouts.approvable(token);
  applyOffer(order, answer);
  order.pricedFor = choice.address;
  // An earlier approval was for another total.
  if (checkout.state.name === 'approved') checkout.state = { name: 'waiting' };
}

/** Calls back as the page would: once for the address, and once more if an option is then picked. */
export async function chooseShipping(
  account: RestAccount,
  token: string,
  { address, option }: ShippingChoice,
): Promise<void> {
  const order = orderWithCallback(account, token);
  if (!order)
    throw new ControlError('not_allowed', 'This order has no shipping callback on this machine.');
  await callBack(account, order, { address });
  if (option === undefined) return;
  if (!optionsOf(order).some(({ id }) => id === option))
    throw new ControlError('not_allowed', `The shop offers no shipping option "${option}".`);
  await callBack(account, order, { address, option });
}
