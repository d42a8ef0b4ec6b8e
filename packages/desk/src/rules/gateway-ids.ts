import type { Operation, Order } from '../api/records.js';

const PAYMENTS: Operation['type'][] = ['sale', 'capture'];

/** Whether a later call can name this one. One that was resolved by hand may lack the id for that. */
export function hasGatewayId({ gateway }: Order, { type, pnref, ppref }: Operation): boolean {
  if (gateway === 'rest') return ppref !== undefined;
  // A Payflow refund can name its payment by either id.
  return pnref !== undefined || (PAYMENTS.includes(type) && ppref !== undefined);
}

/** Returns the operations on which nothing more can be done until the merchant adds their id. */
export function lackingGatewayId(order: Order): Operation[] {
  const isOpen = order.authorizationEndsAt !== undefined;
  return order.operations.filter(
    (operation) =>
      operation.status === 'succeeded' &&
      (PAYMENTS.includes(operation.type) ||
        (isOpen && ['order', 'authorization', 'reauthorization'].includes(operation.type))) &&
      !hasGatewayId(order, operation),
  );
}
