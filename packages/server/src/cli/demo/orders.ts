import { randomUUID } from 'node:crypto';
import { signOrder, type CheckoutRecord, type ShippingOptionInput } from '../../index.js';

/** The first option is free, so that Pay Now at PayPal still pays at once. */
export function quoteShipping({
  pricedBy,
  agreement,
}: CheckoutRecord): ShippingOptionInput[] | undefined {
  // A gift ships nothing, and the club's price includes the post.
  if (pricedBy === 'page' || agreement) return undefined;
  return [
    { id: 'standard', label: 'Standard, 3 to 5 days', amount: '0.00' },
    { id: 'express', label: 'Express, next day', amount: '12.00' },
  ];
}

/** For the playground's `order` and `order-url`. A reference is paid only once, so each has its own. */
export function signSampleOrder(secret: string): Promise<string> {
  const items = [{ name: 'Harbour mug, engraved', unitPrice: '30.00', quantity: 2 }];
  const reference = `order-${randomUUID().slice(0, 8)}`;
  return signOrder({ reference, currency: 'USD', items, discount: '5.00' }, secret);
}
