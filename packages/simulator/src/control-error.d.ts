import { z } from 'zod';
declare const STATUSES: {
    invalid_request: number;
    unknown_token: number;
    unknown_ppref: number;
    unknown_id: number;
    token_paid: number;
    not_allowed: number;
    token_expired: number;
    no_answer: number;
};
/** A wrong use of the simulator's controls, as opposed to a refusal by its gateway. */
export declare class ControlError extends Error {
    readonly code: keyof typeof STATUSES;
    readonly name = "ControlError";
    readonly status: number;
    constructor(code: keyof typeof STATUSES, message: string);
}
export declare function parseControl<T>(schema: z.ZodType<T>, input: unknown): T;
export {};
