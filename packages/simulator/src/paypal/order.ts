import { z } from 'zod';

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

export interface Line {
  name?: string;
  description?: string;
  quantity: bigint;
  cost: bigint;
  tax?: bigint;
}

/** Amounts are in hundredths. */
export interface Order {
  total: bigint;
  currency: string;
  description?: string;
  lines: Line[];
  parts: { label: string; amount: bigint }[];
  shipTo?: Address;
}
