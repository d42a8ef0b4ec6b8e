import { z } from 'zod';
import { ControlError, parseControl } from '../control-error.js';
import { DEFAULT_BUYER } from '../paypal/approval.js';
import type { Address } from '../paypal/order.js';
import type { RestAccount, RestOrder } from '../rest/account.js';
import { callBack, optionsOf, type ShippingChoice } from '../rest/shipping-callback.js';
import { html, type Markup } from './html.js';

const FIELDS = [
  ['street', 'Street'],
  ['city', 'City'],
  ['state', 'State'],
  ['zip', 'Postal code'],
  ['country', 'Country code'],
] as const;

const required = z.string().trim().min(1);
const optional = z
  .string()
  .trim()
  .transform((text) => text || undefined)
  .optional();

const choiceSchema = z.object({
  street: required,
  city: required,
  state: optional,
  zip: optional,
  country: z
    .string()
    .toUpperCase()
    .regex(/^[A-Z][A-Z2]$/),
  option: z.string().optional(),
});

export function readChoice(form: unknown): ShippingChoice {
  const { option, ...address } = parseControl(choiceSchema, form);
  return { address, option };
}

/** What the order is priced for, or else what a buyer starts with. */
export function choiceOf(order: RestOrder): ShippingChoice {
  const option = optionsOf(order).find(({ selected }) => selected)?.id;
  return { address: order.pricedFor ?? DEFAULT_BUYER.address, option };
}

export function isPriced(order: RestOrder, { address, option }: ShippingChoice): boolean {
  const { pricedFor } = order;
  const isSame = pricedFor && FIELDS.every(([name]) => pricedFor[name] === address[name]);
  return isSame === true && option === choiceOf(order).option;
}

function addressField(address: Address, [name, label]: (typeof FIELDS)[number]): Markup {
  const isRequired = name !== 'state' && name !== 'zip';
  const pattern = name === 'country' && html`pattern="[A-Za-z][A-Za-z2]"`;
  return html`<label class="field">
    ${label}
    <input name="${name}" value="${address[name]}" ${isRequired && 'required'} ${pattern} />
  </label>`;
}

function optionChoices(order: RestOrder): Markup {
  const choices = optionsOf(order).map(
    ({ id, label, amount, selected }) =>
      html`<label>
        <input type="radio" name="option" value="${id}" ${selected && 'checked'} />
        <span><bdi>${label}</bdi> <small>${amount?.value} ${amount?.currency_code}</small></span>
      </label>`,
  );
  return html`<fieldset>
    <legend>Shipping option</legend>
    ${choices}
  </fieldset>`;
}

export interface ShippingForm {
  fields: Markup;
  /** Why the choice could not be priced. It cannot be approved then. */
  problem?: string;
}

/** Has the merchant price the choice, and gives the part of the page in which it can be changed. */
export async function shippingForm(
  account: RestAccount,
  order: RestOrder,
  choice: ShippingChoice,
): Promise<ShippingForm> {
  let problem: string | undefined;
  try {
    await callBack(account, order, choice);
  } catch (error) {
    if (!(error instanceof ControlError)) throw error;
    problem = error.message;
  }
  const fields = html`<fieldset class="address">
      <legend>Ship to</legend>
      ${FIELDS.map((field) => addressField(choice.address, field))}
    </fieldset>
    ${problem === undefined && optionChoices(order)}
    <button name="decision" value="update">Update the total</button>`;
  return { fields, problem };
}
