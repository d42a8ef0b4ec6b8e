import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { PayflowCheckout, PayflowEventMap } from '../dist/index.js';
import type { PayflowAttributes, PriceAttributes } from './attributes.js';

export * from '../dist/index.js';

/** React 19 listens for exactly what follows `on`, hyphen and case included. */
type Listeners = {
  [Name in keyof PayflowEventMap as `on${Name}`]?: (event: PayflowEventMap[Name]) => void;
};

type Common = DetailedHTMLProps<HTMLAttributes<PayflowCheckout>, PayflowCheckout>;

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'payflow-checkout': Omit<Common, keyof PayflowAttributes> & PayflowAttributes & Listeners;
      'payflow-price': DetailedHTMLProps<HTMLAttributes<HTMLElement>, HTMLElement> &
        PriceAttributes;
    }
  }
}
