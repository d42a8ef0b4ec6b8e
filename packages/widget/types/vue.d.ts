import type { HTMLAttributes, PublicProps } from 'vue';
import type { PayflowCheckout, PayflowEventMap } from '../dist/index.js';
import type { PayflowProperties, PriceAttributes } from './attributes.js';

export * from '../dist/index.js';

/** Vue's checker reads `@payflow-success` as `onPayflowSuccess`. */
type Listeners = {
  [
    Name in keyof PayflowEventMap as Name extends `payflow-${infer Rest}`
      ? `onPayflow${Capitalize<Rest>}`
      : never
  ]?: (event: PayflowEventMap[Name]) => void;
};

declare module 'vue' {
  interface GlobalComponents {
    'payflow-checkout': new () => PayflowCheckout & {
      $props: Omit<HTMLAttributes, keyof PayflowProperties> &
        PublicProps &
        PayflowProperties &
        Listeners;
    };
    'payflow-price': new () => HTMLElement & {
      $props: HTMLAttributes & PublicProps & PriceAttributes;
    };
  }
}
