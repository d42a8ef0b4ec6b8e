import client from 'braintree-web/client';
import paypalCheckout from 'braintree-web/paypal-checkout';

globalThis.peer = { client, paypalCheckout };
