import { z } from 'zod';
export const advanceSchema = z.number().nonnegative();
export const pageHeadersSchema = z.record(z.string().regex(/^[\w-]+$/), z.string().regex(/^[ -~]*$/, 'Expected one line of printable ASCII'));
/** Not strict, so that a listed IPN fits as it is. */
export const ipnSchema = z.object({
    url: z.url({ protocol: /^https?$/ }),
    fields: z.record(z.string(), z.string()),
});
export const refundAmountSchema = z.string().optional();
