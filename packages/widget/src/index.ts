import { register } from './register.js';
import { panelSource } from './review-step.js';

export { PayflowCheckout } from './payflow-checkout.js';
export type { Checkout, CheckoutStatus } from './checkout.js';
export type { PayflowErrorDetail, PayflowEventMap } from './events.js';
export type { CartItem } from './order-request.js';

panelSource.load = () => import('./review/panel.js');
register();
