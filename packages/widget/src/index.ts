import { partSource } from './parts.js';
import { register } from './register.js';

export { PayflowCheckout } from './payflow-checkout.js';
export type { Checkout, CheckoutStatus } from './backend/checkout.js';
export type { PayflowErrorDetail, PayflowEventMap, PayflowStartEvent } from './flow/events.js';
export type { CartItem } from './flow/purchase-source.js';

const imports = {
  form: () => import('./form/form.js'),
  price: () => import('./price/price.js'),
  review: () => import('./review/panel.js'),
};

partSource.load = (name) => imports[name]();
register();
