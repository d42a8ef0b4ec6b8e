import { PayflowCheckout } from './payflow-checkout.js';

/** Defines the element, unless another copy of the widget has. */
export function register(): void {
  if (!customElements.get('payflow-checkout')) {
    customElements.define('payflow-checkout', PayflowCheckout);
  }
}
