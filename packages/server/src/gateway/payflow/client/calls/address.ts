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

/** The billing address has the shipping address's names without their prefix. */
export function readAddress(
  fields: Partial<Record<string, string>>,
  prefix: 'SHIPTO' | '',
): Partial<Address> | undefined {
  const state = fields[`${prefix}STATE`];
  const parts = Object.entries({
    name: fields[`${prefix}NAME`],
    street: fields[`${prefix}STREET`],
    street2: fields[`${prefix}STREET2`],
    city: fields[`${prefix}CITY`],
    state: state === NO_STATE ? undefined : state,
    postalCode: fields[`${prefix}ZIP`],
    country: fields[`${prefix}COUNTRY`],
  }).filter(([, value]) => value !== undefined);
  return parts.length > 0 ? Object.fromEntries(parts) : undefined;
}
