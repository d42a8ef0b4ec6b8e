import { z } from 'zod';

const capabilitiesSchema = z.strictObject({
  expressCheckout: z.boolean(),
  lineItems: z.boolean(),
  nonAscii: z.boolean(),
  wholeCurrencies: z.boolean(),
  billingAgreements: z.boolean(),
  replay: z.boolean(),
  profileHistory: z.boolean(),
});

export type Capabilities = z.infer<typeof capabilitiesSchema>;

const spellingSchema = z.enum(['both', 'manual', 'sdk']);

export type Spelling = z.infer<typeof spellingSchema>;

const restDisputesSchema = z.enum(['pending', 'reversed']);

export type RestDisputes = z.infer<typeof restDisputesSchema>;

const reversedEventSchema = z.enum(['never', 'early', 'late']);

export const configurationSchema = z.strictObject({
  /** Whether an inquiry tells ORIGPPREF, PAYMENTTYPE and PENDINGREASON. Default: true. */
  inquiryDetails: z.boolean().optional(),
  /** Whose field names describe the buyer: the manual's or the SDK's. Default: both. */
  spelling: spellingSchema.optional(),
  /** With false, IPNs and webhooks wait for `flushIpns()` or `sendIpn()`. Default: true. */
  sendIpns: z.boolean().optional(),
  /** Where IPNs go when the call named no NOTIFYURL. Default: nowhere. */
  notifyUrl: z.url({ protocol: /^https?$/ }).optional(),
  /** Where the REST app's own webhook posts its events. Default: nowhere. */
  webhookUrl: z.url({ protocol: /^https?$/ }).optional(),
  /** Whether REST shows a dispute's hold as a pending refund or as a reversal. Default: pending. */
  restDisputes: restDisputesSchema.optional(),
  /** When PAYMENT.CAPTURE.REVERSED comes for a case of the pending shape. Default: never. */
  reversedEvent: reversedEventSchema.optional(),
  /** What the merchant's account has switched on. Default: everything. */
  capabilities: capabilitiesSchema.partial().optional(),
  /** The merchant's PayPal account, as IPNs name it. */
  receiver: z.strictObject({ email: z.string().optional(), id: z.string().optional() }).optional(),
});

/** Behaviour that can be switched at any time. What is left out stays as it is. */
export type Configuration = z.infer<typeof configurationSchema>;

export const DEFAULT_RECEIVER = { email: 'merchant@example.com', id: 'TESTMERCHANT1' };

export class Behaviour {
  inquiryDetails = true;
  spelling: Spelling = 'both';
  sendIpns = true;
  restDisputes: RestDisputes = 'pending';
  reversedEvent: z.infer<typeof reversedEventSchema> = 'never';
  receiver = DEFAULT_RECEIVER;
  notifyUrl?: string;
  webhookUrl?: string;
  capabilities: Capabilities = {
    expressCheckout: true,
    lineItems: true,
    nonAscii: true,
    wholeCurrencies: true,
    billingAgreements: true,
    replay: true,
    profileHistory: true,
  };

  change({
    inquiryDetails,
    spelling,
    sendIpns,
    receiver,
    notifyUrl,
    webhookUrl,
    capabilities,
    restDisputes,
    reversedEvent,
  }: Configuration): void {
    this.restDisputes = restDisputes ?? this.restDisputes;
    this.reversedEvent = reversedEvent ?? this.reversedEvent;
    this.notifyUrl = notifyUrl ?? this.notifyUrl;
    this.webhookUrl = webhookUrl ?? this.webhookUrl;
    this.capabilities = { ...this.capabilities, ...capabilities };
    this.inquiryDetails = inquiryDetails ?? this.inquiryDetails;
    this.spelling = spelling ?? this.spelling;
    this.sendIpns = sendIpns ?? this.sendIpns;
    this.receiver = {
      email: receiver?.email ?? this.receiver.email,
      id: receiver?.id ?? this.receiver.id,
    };
  }
}
