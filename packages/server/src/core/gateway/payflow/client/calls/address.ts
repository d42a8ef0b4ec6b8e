import type { AnswerFields } from '../call-format.js';
import { matching, type FieldWriter } from '../field-writer.js';

export interface Address {
  name?: string | undefined;
  street: string;
  street2?: string | undefined;
  city: string;
  /** Leave it out where the country has no states. */
  state?: string | undefined;
  postalCode: string;
  /** ISO 3166-1, such as `GB`. */
  country: string;
}

/** The gateway wants a state with every address, and does not say what to send for none. */
const NO_STATE = 'N/A';

// A digit is allowed because PayPal calls cross-border China C2.
const COUNTRY = matching(/^[A-Z][A-Z\d]$/, 'a two-letter country code in capitals, such as "GB"');

export function writeShippingAddress(writer: FieldWriter, address: Address): void {
  const required = true;
  writer.exact('SHIPTONAME', 'shippingAddress.name', address.name);
  writer.exact('SHIPTOSTREET', 'shippingAddress.street', address.street, { required });
  writer.exact('SHIPTOSTREET2', 'shippingAddress.street2', address.street2);
  writer.exact('SHIPTOCITY', 'shippingAddress.city', address.city, { required });
  writer.exact('SHIPTOSTATE', 'shippingAddress.state', address.state || NO_STATE);
  writer.exact('SHIPTOZIP', 'shippingAddress.postalCode', address.postalCode, { required });
  writer.exact('SHIPTOCOUNTRY', 'shippingAddress.country', address.country, {
    required,
    format: COUNTRY,
  });
}

/** The manual has the recipient's name in one field, and PayPal's SDK in parts. */
export function readShippingAddress(fields: AnswerFields): Partial<Address> | undefined {
  const parts = [fields.SHIPTOFIRSTNAME, fields.SHIPTOMIDDLENAME, fields.SHIPTOLASTNAME];
  const name = fields.SHIPTONAME ?? (parts.filter(Boolean).join(' ') || undefined);
  return readAddress((part) => (part === 'NAME' ? name : fields[`SHIPTO${part}`]));
}

/** The manual gives the billing address no prefix, and PayPal's SDK gives it BILLTO. */
export function readBillingAddress(fields: AnswerFields): Partial<Address> | undefined {
  return readAddress((part) => fields[part] ?? fields[`BILLTO${part}`]);
}

function readAddress(read: (part: string) => string | undefined): Partial<Address> | undefined {
  const state = read('STATE');
  const parts = Object.entries({
    name: read('NAME'),
    street: read('STREET'),
    street2: read('STREET2'),
    city: read('CITY'),
    state: state === NO_STATE ? undefined : state,
    postalCode: read('ZIP'),
    country: read('COUNTRY'),
  }).filter(([, value]) => value !== undefined);
  return parts.length > 0 ? Object.fromEntries(parts) : undefined;
}
