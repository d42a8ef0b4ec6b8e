import { register } from './register.js';

export { PayflowCheckout } from './payflow-checkout.js';
export type { Checkout, CheckoutStatus } from './checkout.js';
export type { PayflowErrorDetail, PayflowEventMap } from './events.js';
export type { CartItem } from './order-request.js';

register();
