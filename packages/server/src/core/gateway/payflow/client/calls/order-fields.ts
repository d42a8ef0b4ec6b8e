import { oneOf, type FieldWriter } from '../field-writer.js';
import { writeShippingAddress, type Address } from './address.js';
import { writeAmounts, type OrderAmounts } from './order-amounts.js';

const TRANSACTION_TYPES = { sale: 'S', authorization: 'A', order: 'O' } as const;

export type Intent = keyof typeof TRANSACTION_TYPES;

const INTENTS = Object.keys(TRANSACTION_TYPES) as Intent[];

/** What Set and Do share. The gateway charges what Do says, so send the order both times. */
export interface OrderFields extends OrderAmounts {
  intent: Intent;
  /** PayPal hides it when there are items. */
  description?: string | undefined;
  /** Comes back from Get and in notifications. */
  custom?: string | undefined;
  /** PayPal refuses a number that was paid before. */
  invoiceNumber?: string | undefined;
  shippingAddress?: Address | undefined;
  phone?: string | undefined;
  /** For PayPal Manager's reports. */
  comment1?: string | undefined;
  comment2?: string | undefined;
}

export function writeIntent(writer: FieldWriter, intent: Intent): void {
  writer.set('TRXTYPE', TRANSACTION_TYPES[oneOf('intent', intent, INTENTS)]);
}

/** Returns the amount in minor units. */
export function writeOrder(writer: FieldWriter, order: OrderFields): number {
  writeIntent(writer, order.intent);
  const amount = writeAmounts(writer, order);
  writer.text('ORDERDESC', 'description', order.description);
  writer.exact('CUSTOM', 'custom', order.custom);
  writer.exact('INVNUM', 'invoiceNumber', order.invoiceNumber);
  if (order.shippingAddress) writeShippingAddress(writer, order.shippingAddress);
  writer.exact('PHONENUM', 'phone', order.phone);
  writer.text('COMMENT1', 'comment1', order.comment1);
  writer.text('COMMENT2', 'comment2', order.comment2);
  return amount;
}
