import { z } from 'zod';
import { type Fields } from './nvp.js';
export declare const addressSchema: z.ZodObject<{
    name: z.ZodOptional<z.ZodString>;
    street: z.ZodString;
    street2: z.ZodOptional<z.ZodString>;
    city: z.ZodString;
    state: z.ZodOptional<z.ZodString>;
    zip: z.ZodOptional<z.ZodString>;
    country: z.ZodString;
}, z.core.$strict>;
export type Address = z.infer<typeof addressSchema>;
export declare function readShipTo(request: Fields): Address | undefined;
/** The shipping and the billing address have the same field names but for a prefix. */
export declare function writeAddress(address: Address, prefix: 'SHIPTO' | ''): Fields;
