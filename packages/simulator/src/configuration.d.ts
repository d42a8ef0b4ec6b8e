import { z } from 'zod';
declare const capabilitiesSchema: z.ZodObject<{
    expressCheckout: z.ZodBoolean;
    lineItems: z.ZodBoolean;
    nonAscii: z.ZodBoolean;
    wholeCurrencies: z.ZodBoolean;
    billingAgreements: z.ZodBoolean;
    replay: z.ZodBoolean;
}, z.core.$strict>;
export type Capabilities = z.infer<typeof capabilitiesSchema>;
export declare const configurationSchema: z.ZodObject<{
    inquiryDetails: z.ZodOptional<z.ZodBoolean>;
    sendIpns: z.ZodOptional<z.ZodBoolean>;
    notifyUrl: z.ZodOptional<z.ZodURL>;
    capabilities: z.ZodOptional<z.ZodObject<{
        expressCheckout: z.ZodOptional<z.ZodBoolean>;
        lineItems: z.ZodOptional<z.ZodBoolean>;
        nonAscii: z.ZodOptional<z.ZodBoolean>;
        wholeCurrencies: z.ZodOptional<z.ZodBoolean>;
        billingAgreements: z.ZodOptional<z.ZodBoolean>;
        replay: z.ZodOptional<z.ZodBoolean>;
    }, z.core.$strict>>;
    receiver: z.ZodOptional<z.ZodObject<{
        email: z.ZodOptional<z.ZodString>;
        id: z.ZodOptional<z.ZodString>;
    }, z.core.$strict>>;
}, z.core.$strict>;
/** Behaviour that can be switched at any time. What is left out stays as it is. */
export type Configuration = z.infer<typeof configurationSchema>;
export declare const DEFAULT_RECEIVER: {
    email: string;
    id: string;
};
export declare class Behaviour {
    inquiryDetails: boolean;
    sendIpns: boolean;
    receiver: {
        email: string;
        id: string;
    };
    notifyUrl?: string;
    capabilities: Capabilities;
    change({ inquiryDetails, sendIpns, receiver, notifyUrl, capabilities }: Configuration): void;
}
export {};
