import type { Fields } from './nvp.js';
/** Says what is wrong with a value, or nothing. */
type Rule = (value: string) => string | undefined;
export type FieldRules = Record<string, Rule>;
export declare const SET_FIELDS: FieldRules;
export declare const GET_FIELDS: FieldRules;
export declare const DO_FIELDS: FieldRules;
export declare const CHARGE_FIELDS: FieldRules;
export declare const AUTHORIZE_FIELDS: FieldRules;
export declare const REAUTHORIZE_FIELDS: FieldRules;
export declare const CAPTURE_FIELDS: FieldRules;
export declare const VOID_FIELDS: FieldRules;
export declare const CREDIT_FIELDS: FieldRules;
export declare const UPDATE_FIELDS: FieldRules;
export declare const SCHEDULE_FIELDS: FieldRules;
export declare const PROFILE_FIELDS: FieldRules;
export declare const INQUIRY_FIELDS: FieldRules;
/** Matches the name of a line's field, and captures its stem and the line's number. */
export declare const LINE_FIELD: RegExp;
export declare function checkFields(request: Fields, rules: FieldRules): void;
export declare function required(request: Fields, name: string): string;
export {};
