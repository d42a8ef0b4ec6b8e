import { PayflowCheckout } from './payflow-checkout.js';
import { definePrice } from './payflow-price.js';

/** Defines the elements, unless another copy of the widget has. */
export function register(): void {
  if (!customElements.get('payflow-checkout')) {
    customElements.define('payflow-checkout', PayflowCheckout);
    // A server that renders the page has only Lit's stand-ins, and no HTMLElement.
    if (typeof document !== 'undefined') definePrice();
  }
}
