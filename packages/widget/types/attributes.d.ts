import type { ReactiveElement } from 'lit';
import type { PayflowCheckout } from '../dist/index.js';

type KebabCase<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `-${Lowercase<First>}`}${KebabCase<Rest>}`
  : Name;

/** What a template may set. It is taken from the class, so that editors show the same JSDoc. */
export type PayflowProperties = Omit<
  PayflowCheckout,
  keyof ReactiveElement | 'start' | 'cancel'
> & {
  /** The id of the form to validate, where the element is not inside it. */
  form?: string;
};

/** The attributes of `<payflow-price>`. */
export interface PriceAttributes {
  sku?: string;
  form?: string;
  endpoint?: string;
  texts?: string;
}

/** `PayflowProperties` under the attributes' names, the only ones that mean anything in a server's HTML. */
export type PayflowAttributes = {
  [Name in keyof PayflowProperties as KebabCase<Name>]: PayflowProperties[Name];
};
