import { isIPv4, isIPv6 } from 'node:net';
import type { AnswerFields } from '../call-format.js';
import { PayflowRequestError } from '../errors.js';
import { WEB_URL, matching, oneOf, type FieldWriter } from '../field-writer.js';
import { writeOrder, type OrderFields } from './order-fields.js';

const VERBOSITIES = ['LOW', 'MEDIUM', 'HIGH'] as const;

/** What Do and a charge on a billing agreement share. */
export interface PaymentParams extends OrderFields {
  /** Where PayPal sends this payment's notifications (IPN). */
  notifyUrl?: string | undefined;
  /** A PayPal partner code. */
  buttonSource?: string | undefined;
  /** The gateway takes IPv4 only, so an IPv6 address is left out. */
  customerIp?: string | undefined;
  /** Up to 12 letters and digits, by which an inquiry can find the payment. */
  customerReference?: string | undefined;
  verbosity?: (typeof VERBOSITIES)[number] | undefined;
}

/** What the answer to any transaction may tell. */
export interface PaymentDetails {
  /** Payflow's id, which captures, voids and refunds refer to. */
  pnref: string;
  /** In lower case. While there is one, the money has not arrived: do not ship. */
  pendingReason?: string;
  paymentType?: string;
  fee?: string;
  /** Can be missing although Set asked for an agreement, because the buyer may decline it. */
  agreementId?: string;
}

export function writePayment(writer: FieldWriter, params: PaymentParams): void {
  writer.set('ACTION', 'D');
  if (writeOrder(writer, params) === 0) {
    throw new PayflowRequestError('amount', 'must be more than zero');
  }
  writer.exact('NOTIFYURL', 'notifyUrl', params.notifyUrl, { format: WEB_URL });
  writer.exact('BUTTONSOURCE', 'buttonSource', params.buttonSource);
  writeCustomerReference(writer, params.customerReference);
  if (params.customerIp !== undefined) writeCustomerIp(writer, params.customerIp);
  if (params.verbosity !== undefined) {
    writer.set('VERBOSITY', oneOf('verbosity', params.verbosity, VERBOSITIES));
  }
}

export function writeCustomerReference(writer: FieldWriter, reference: string | undefined): void {
  writer.exact('CUSTREF', 'customerReference', reference, {
    format: matching(/^[a-z\d]+$/i, 'letters and digits only'),
  });
}

function writeCustomerIp(writer: FieldWriter, ip: string): void {
  // A dual-stack server sees its IPv4 buyers as ::ffff:203.0.113.7.
  const address = isIPv6(ip) ? /^::ffff:([\d.]+\.\d+)$/i.exec(ip)?.[1] : ip;
  writer.exact('CUSTIP', 'customerIp', address, {
    format: { accepts: isIPv4, expected: 'an IP address' },
  });
}

export function readPayment(fields: AnswerFields): Partial<PaymentDetails> {
  const reason = fields.PENDINGREASON?.toLowerCase();
  return {
    pnref: fields.PNREF,
    pendingReason: reason === 'none' || reason === 'completed' ? undefined : reason,
    paymentType: fields.PAYMENTTYPE,
    fee: fields.FEEAMT,
    agreementId: fields.BAID,
  };
}
