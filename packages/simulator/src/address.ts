import { z } from 'zod';
import { required } from './field-rules.js';
import { present, type Fields } from './nvp.js';
import { Refusal } from './refusal.js';

export const addressSchema = z.strictObject({
  name: z.string().optional(),
  street: z.string(),
  street2: z.string().optional(),
  city: z.string(),
  state: z.string().optional(),
  zip: z.string().optional(),
  country: z.string(),
});

export type Address = z.infer<typeof addressSchema>;

const TOGETHER = ['SHIPTOSTREET', 'SHIPTOCITY', 'SHIPTOSTATE', 'SHIPTOZIP', 'SHIPTOCOUNTRY'];

export function readShipTo(request: Fields): Address | undefined {
  const missing = TOGETHER.filter((name) => !(name in request));
  if (missing.length === TOGETHER.length) return undefined;
  if (missing.length > 0) throw new Refusal('field', `the address lacks ${missing.join(', ')}`);
  return {
    name: request.SHIPTONAME,
    street: required(request, 'SHIPTOSTREET'),
    street2: request.SHIPTOSTREET2,
    city: required(request, 'SHIPTOCITY'),
    // Not every country has states or postal codes, so these two may be sent empty.
    state: request.SHIPTOSTATE,
    zip: request.SHIPTOZIP,
    country: required(request, 'SHIPTOCOUNTRY'),
  };
}

/** The shipping and the billing address have the same field names but for a prefix. */
export function writeAddress(address: Address, prefix: 'SHIPTO' | ''): Fields {
  return present({
    [`${prefix}STREET`]: address.street,
    [`${prefix}STREET2`]: address.street2,
    [`${prefix}CITY`]: address.city,
    [`${prefix}STATE`]: address.state,
    [`${prefix}ZIP`]: address.zip,
  });
}
