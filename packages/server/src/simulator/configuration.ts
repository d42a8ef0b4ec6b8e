import { z } from 'zod';

export const configurationSchema = z.strictObject({
  /** Whether an inquiry tells ORIGPPREF, PAYMENTTYPE and PENDINGREASON. Default: true. */
  inquiryDetails: z.boolean().optional(),
  /** With false, IPNs wait for `flushIpns()` or `sendIpn()`. Default: true. */
  sendIpns: z.boolean().optional(),
  /** The merchant's PayPal account, as IPNs name it. */
  receiver: z.strictObject({ email: z.string().optional(), id: z.string().optional() }).optional(),
});

/** Behaviour that can be switched at any time. What is left out stays as it is. */
export type Configuration = z.infer<typeof configurationSchema>;

export const DEFAULT_RECEIVER = { email: 'merchant@example.com', id: 'TESTMERCHANT1' };

export class Behaviour {
  inquiryDetails = true;
  sendIpns = true;
  receiver = DEFAULT_RECEIVER;

  change({ inquiryDetails, sendIpns, receiver }: Configuration): void {
    this.inquiryDetails = inquiryDetails ?? this.inquiryDetails;
    this.sendIpns = sendIpns ?? this.sendIpns;
    this.receiver = {
      email: receiver?.email ?? this.receiver.email,
      id: receiver?.id ?? this.receiver.id,
    };
  }
}
