import { z } from 'zod';
import type { Fields } from '../nvp.js';
import { type CallName } from './calls.js';
/** The faults that can be written as JSON. */
export declare const jsonFaultSchema: z.ZodObject<{
    call: z.ZodOptional<z.ZodEnum<{
        void: "void";
        set: "set";
        agreement: "agreement";
        verify: "verify";
        authorize: "authorize";
        reauthorize: "reauthorize";
        capture: "capture";
        refund: "refund";
        inquiry: "inquiry";
        profile: "profile";
        charge: "charge";
        get: "get";
        do: "do";
        "update-agreement": "update-agreement";
    }>>;
    times: z.ZodOptional<z.ZodUnion<[z.ZodInt, z.ZodLiteral<number>]>>;
    delayMs: z.ZodOptional<z.ZodNumber>;
    drop: z.ZodOptional<z.ZodEnum<{
        before: "before";
        after: "after";
    }>>;
    garble: z.ZodOptional<z.ZodBoolean>;
    httpStatus: z.ZodOptional<z.ZodInt>;
    answer: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodString>>;
    run: z.ZodOptional<z.ZodBoolean>;
    outcome: z.ZodOptional<z.ZodEnum<{
        echeck: "echeck";
        decline: "decline";
    }>>;
    fields: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodString>>;
    latin1: z.ZodOptional<z.ZodBoolean>;
    skipDuplicateCheck: z.ZodOptional<z.ZodBoolean>;
}, z.core.$strict>;
export declare const faultSchema: z.ZodObject<{
    call: z.ZodOptional<z.ZodEnum<{
        void: "void";
        set: "set";
        agreement: "agreement";
        verify: "verify";
        authorize: "authorize";
        reauthorize: "reauthorize";
        capture: "capture";
        refund: "refund";
        inquiry: "inquiry";
        profile: "profile";
        charge: "charge";
        get: "get";
        do: "do";
        "update-agreement": "update-agreement";
    }>>;
    times: z.ZodOptional<z.ZodUnion<[z.ZodInt, z.ZodLiteral<number>]>>;
    delayMs: z.ZodOptional<z.ZodNumber>;
    drop: z.ZodOptional<z.ZodEnum<{
        before: "before";
        after: "after";
    }>>;
    garble: z.ZodOptional<z.ZodBoolean>;
    httpStatus: z.ZodOptional<z.ZodInt>;
    answer: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodString>>;
    run: z.ZodOptional<z.ZodBoolean>;
    outcome: z.ZodOptional<z.ZodEnum<{
        echeck: "echeck";
        decline: "decline";
    }>>;
    fields: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodString>>;
    latin1: z.ZodOptional<z.ZodBoolean>;
    skipDuplicateCheck: z.ZodOptional<z.ZodBoolean>;
    hold: z.ZodOptional<z.ZodObject<{
        at: z.ZodEnum<{
            before: "before";
            after: "after";
        }>;
        until: z.ZodCustom<Promise<unknown>, Promise<unknown>>;
        reached: z.ZodOptional<z.ZodCustom<() => void, () => void>>;
    }, z.core.$strict>>;
}, z.core.$strict>;
export type Fault = z.infer<typeof faultSchema>;
/** Is asked about every request that no queued fault strikes. Credentials are masked. */
export type FaultRule = (call: CallName | 'verify', request: Fields) => Fault | undefined;
export declare class Faults {
    #private;
    add(fault: Fault | FaultRule): void;
    clear(): void;
    /** The one fault, if any, that strikes this request. */
    take(call: CallName | 'verify', request: Fields): Fault | undefined;
}
