import { register } from './register.js';
import { panelSource } from './review/loader.js';

export { PayflowCheckout } from './payflow-checkout.js';
export type { Checkout, CheckoutStatus } from './backend/checkout.js';
export type { PayflowErrorDetail, PayflowEventMap, PayflowStartEvent } from './flow/events.js';
export type { CartItem } from './flow/purchase.js';

panelSource.load = () => import('./review/panel.js');
register();
