import { AdyenCheckout, PayPal } from '@adyen/adyen-web';

globalThis.peer = { AdyenCheckout, PayPal };
