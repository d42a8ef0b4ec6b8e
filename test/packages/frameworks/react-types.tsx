// Only compiled: what the types must accept, and what they must refuse.
import type { PayflowCheckout } from '@payflow-checkout/widget/react';
import { createRef } from 'react';

const ref = createRef<PayflowCheckout>();

export const elements = [
  <payflow-checkout key="a" ref={ref} className="wide" form="cart" success-url="/thanks">
    <img slot="logo" alt="" />
  </payflow-checkout>,
  // @ts-expect-error -- not one of the colours
  <payflow-checkout color="pink" />,
  // @ts-expect-error -- not one of the actions
  <payflow-checkout user-action="later" />,
  // @ts-expect-error -- in a server's HTML this name would be ignored
  <payflow-checkout userAction="continue" />,
  // @ts-expect-error -- a cancellation may have no checkout
  <payflow-checkout onpayflow-cancel={({ detail }) => detail.checkout.id} />,
];

window.addEventListener('payflow-error', ({ detail }) => detail.code satisfies string);
document.addEventListener('payflow-success', ({ detail }) => {
  // @ts-expect-error -- amounts are decimal strings
  return detail.checkout.amount satisfies number;
});
document
  .querySelector('payflow-checkout')
  ?.addEventListener('payflow-pending', ({ detail }) => detail.checkout.id satisfies string);
