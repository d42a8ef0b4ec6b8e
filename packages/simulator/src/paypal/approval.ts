import { z } from 'zod';
import { addressSchema } from './order.js';

const buyerSchema = z.strictObject({
  payerId: z.string().regex(/^[A-Za-z\d]{1,17}$/, 'Expected up to 17 letters and digits'),
  email: z.string(),
  firstName: z.string(),
  lastName: z.string(),
  verified: z.boolean(),
  country: z.string(),
  address: addressSchema,
  addressConfirmed: z.boolean(),
  business: z.string().optional(),
  phone: z.string().optional(),
  note: z.string().optional(),
});

export const outcomeSchema = z.enum([
  'pay',
  'decline',
  'funding-failure',
  'echeck',
  'review',
  'decline-agreement',
]);

export const approvalSchema = z.strictObject({
  outcome: outcomeSchema.optional(),
  buyer: buyerSchema.partial().optional(),
});

/** An approval that first has the merchant's shipping callback price the address and the option. */
export const calledBackSchema = approvalSchema.extend({
  callBack: z.literal(true),
  shippingOption: z.string().optional(),
});

export type CalledBackApproval = z.infer<typeof calledBackSchema>;
export type Buyer = z.infer<typeof buyerSchema>;
/** What Do will answer once the buyer has approved. */
export type Outcome = z.infer<typeof outcomeSchema>;
export type Approval = z.infer<typeof approvalSchema>;

export const DEFAULT_BUYER: Buyer = {
  payerId: 'TESTBUYER0001',
  email: 'buyer@example.com',
  firstName: 'Test',
  lastName: 'Buyer',
  verified: true,
  country: 'US',
  address: { street: '1 Main St', city: 'San Jose', state: 'CA', zip: '95131', country: 'US' },
  addressConfirmed: true,
};

/** The default buyer's id on REST, whose specification allows no 0 and no 1 in it. */
export const REST_PAYER_ID = 'TESTBUYER2222';
