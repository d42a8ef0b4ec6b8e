import { z } from 'zod';

/** Every address in these countries has a postal code, so one without it is a mistake. */
const NEEDS_POSTAL_CODE = 'AU BR CA DE ES FR GB IT JP MX NL US'.split(' ');

const countryRule = 'must be a two-letter code, like "GB"';

export const addressSchema = z.strictObject({
  name: z.string().optional(),
  street: z.string().min(1),
  street2: z.string().optional(),
  city: z.string().min(1),
  state: z.string().optional(),
  postalCode: z.string().min(1).optional(),
  country: z.string().regex(/^[A-Z][A-Z\d]$/, { error: countryRule, abort: true }),
});

export type Address = z.output<typeof addressSchema>;

/**
 * Returns false for text of only spaces, quotes and control characters, which is empty once fitted
 * for the gateway.
 */
const hasWords = (text = ''): boolean => /[^\s\p{Cc}\p{Cs}"]/u.test(text);

function isCountry(code: string): boolean {
  // PayPal calls cross-border China C2. Intl knows UK as another name for GB, and PayPal does not.
  if (/\d/.test(code) || code === 'UK') return code === 'C2';
  return new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(code) !== undefined;
}

/** An order's own address. Its length is no obstacle, because each gateway fits it to its fields. */
export const payableAddressSchema = addressSchema.superRefine((address, context) => {
  const refuse = (field: keyof Address, message: string): void =>
    context.addIssue({ code: 'custom', path: [field], message });
  for (const field of ['street', 'city'] as const)
    if (!hasWords(address[field])) refuse(field, 'must not be blank');
  if (!isCountry(address.country)) refuse('country', countryRule);
  if (NEEDS_POSTAL_CODE.includes(address.country) && !hasWords(address.postalCode))
    refuse('postalCode', `an address in ${address.country} needs one`);
});
