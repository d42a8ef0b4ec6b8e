import { z } from 'zod';
import type { RestAccount } from '../account.js';
import { orderRequestSchema, readTerms } from '../order-request.js';
import { shippingOf } from '../order-view.js';
import { parseBody, problem, refusal } from '../problem.js';
import type { Input, Result } from './call.js';

const patchSchema = z.strictObject({
  op: z.enum(['add', 'remove', 'replace', 'move', 'copy', 'test']),
  path: z.string().optional(),
  value: z.unknown().optional(),
});

type Patch = z.infer<typeof patchSchema>;
type Draft = Record<string, unknown>;

const ANY: Patch['op'][] = ['replace', 'add', 'remove'];

/** What may be done to each path under the purchase unit. The empty path is the unit itself. */
const PATCHABLE = new Map<string, Patch['op'][]>([
  ['', ['replace']],
  ['/amount', ['replace']],
  ['/items', ANY],
  ['/custom_id', ANY],
  ['/invoice_id', ANY],
  ['/description', ANY],
  ['/soft_descriptor', ['replace', 'remove']],
  ...['name', 'address', 'email_address', 'phone_number', 'type', 'options'].map(
    (name): [string, Patch['op'][]] => [`/shipping/${name}`, ['replace', 'add']],
  ),
]);

/** Applies all of the list or none of it. The buyer's approval stands. */
export function patchOrder(account: RestAccount, { id, body }: Input): Result {
  const patches = parseBody(z.array(patchSchema).min(1), body);
  const order = account.order(id);
  if (order.payment) throw refusal('ORDER_ALREADY_COMPLETED', 'A completed order cannot change.');

  const [unit] = order.request.purchase_units;
  const shipping = shippingOf(order);
  const patched = patches.reduce(apply, structuredClone({ ...unit, shipping }));
  const request = parseBody(orderRequestSchema, { ...order.request, purchase_units: [patched] });
  const terms = readTerms(request);
  const before = order.checkout.terms;
  if (terms.order.currency !== before.order.currency)
    throw refusal('MULTI_CURRENCY_ORDER', `The order is in ${before.order.currency}.`);

  // An address that the merchant patches in replaces the buyer's own.
  const moved = terms.order.shipTo && JSON.stringify(patched.shipping) !== JSON.stringify(shipping);
  order.checkout.terms = {
    ...terms,
    shipping: moved && before.shipping === 'buyer' ? 'order' : before.shipping,
  };
  order.request = request;
  return { status: 204 };
}

function apply(unit: Draft, { op, path, value }: Patch): Draft {
  if (!path) throw refusal('PATCH_PATH_REQUIRED', 'Each operation needs a path.');
  const [, reference, inner = ''] =
    /^\/purchase_units\/@reference_id=='([^']*)'(.*)$/.exec(path) ?? [];
  if (reference === undefined || !PATCHABLE.get(inner)?.includes(op))
    throw refusal('NOT_PATCHABLE', `${path} does not take ${op}.`);
  if (reference !== unit.reference_id)
    throw refusal('REFERENCE_ID_NOT_FOUND', 'No purchase unit has this reference_id.');
  if (op !== 'remove' && value === undefined)
    throw refusal('PATCH_VALUE_REQUIRED', `${op} needs a value.`);
  if (!inner) return { reference_id: reference, ...parseBody(z.looseObject({}), value) };

  const [, name = '', part] = inner.split('/');
  const shipping: Draft = { ...(unit.shipping as Draft | undefined) };
  const exists = (part ? shipping[part] : unit[name]) !== undefined;
  if (exists === (op === 'add')) {
    const cause = exists ? 'is there already: replace it' : 'is not there: add it';
    throw problem(400, 'INVALID_PATCH_OPERATION', `${path} ${cause}.`, { field: path });
  }
  if (part) return { ...unit, shipping: { ...shipping, [part]: value } };
  return { ...unit, [name]: op === 'remove' ? undefined : value };
}
