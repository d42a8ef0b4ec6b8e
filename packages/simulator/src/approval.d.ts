import { z } from 'zod';
declare const buyerSchema: z.ZodObject<{
    payerId: z.ZodString;
    email: z.ZodString;
    firstName: z.ZodString;
    lastName: z.ZodString;
    verified: z.ZodBoolean;
    country: z.ZodString;
    address: z.ZodObject<{
        name: z.ZodOptional<z.ZodString>;
        street: z.ZodString;
        street2: z.ZodOptional<z.ZodString>;
        city: z.ZodString;
        state: z.ZodOptional<z.ZodString>;
        zip: z.ZodOptional<z.ZodString>;
        country: z.ZodString;
    }, z.core.$strict>;
    addressConfirmed: z.ZodBoolean;
    business: z.ZodOptional<z.ZodString>;
    phone: z.ZodOptional<z.ZodString>;
    note: z.ZodOptional<z.ZodString>;
}, z.core.$strict>;
export declare const outcomeSchema: z.ZodEnum<{
    echeck: "echeck";
    pay: "pay";
    decline: "decline";
    "funding-failure": "funding-failure";
    "decline-agreement": "decline-agreement";
}>;
export declare const approvalSchema: z.ZodObject<{
    outcome: z.ZodOptional<z.ZodEnum<{
        echeck: "echeck";
        pay: "pay";
        decline: "decline";
        "funding-failure": "funding-failure";
        "decline-agreement": "decline-agreement";
    }>>;
    buyer: z.ZodOptional<z.ZodObject<{
        payerId: z.ZodOptional<z.ZodString>;
        email: z.ZodOptional<z.ZodString>;
        firstName: z.ZodOptional<z.ZodString>;
        lastName: z.ZodOptional<z.ZodString>;
        verified: z.ZodOptional<z.ZodBoolean>;
        country: z.ZodOptional<z.ZodString>;
        address: z.ZodOptional<z.ZodObject<{
            name: z.ZodOptional<z.ZodString>;
            street: z.ZodString;
            street2: z.ZodOptional<z.ZodString>;
            city: z.ZodString;
            state: z.ZodOptional<z.ZodString>;
            zip: z.ZodOptional<z.ZodString>;
            country: z.ZodString;
        }, z.core.$strict>>;
        addressConfirmed: z.ZodOptional<z.ZodBoolean>;
        business: z.ZodOptional<z.ZodOptional<z.ZodString>>;
        phone: z.ZodOptional<z.ZodOptional<z.ZodString>>;
        note: z.ZodOptional<z.ZodOptional<z.ZodString>>;
    }, z.core.$strict>>;
}, z.core.$strict>;
export type Buyer = z.infer<typeof buyerSchema>;
/** What Do will answer once the buyer has approved. */
export type Outcome = z.infer<typeof outcomeSchema>;
export type Approval = z.infer<typeof approvalSchema>;
export declare const DEFAULT_BUYER: Buyer;
export {};
