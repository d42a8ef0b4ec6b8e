import { isIPv4, isIPv6 } from 'node:net';
import { PayflowRequestError } from './errors.js';
import { type FieldWriter, LETTERS_AND_DIGITS, oneOf, WEB_URL } from './field-writer.js';
import type { Operation } from './operation.js';
import { type OrderFields, writeOrder } from './order-fields.js';

const VERBOSITIES = ['LOW', 'MEDIUM', 'HIGH'] as const;

export interface DoParams extends OrderFields {
  token: string;
  payerId: string;
  /** Where PayPal sends this payment's notifications (IPN). */
  notifyUrl?: string | undefined;
  /** A PayPal partner code. */
  buttonSource?: string | undefined;
  /** The gateway takes IPv4 only, so an IPv6 address is left out. */
  customerIp?: string | undefined;
  /** The receipt page. */
  orderUrl?: string | undefined;
  /** Up to 12 letters and digits, by which an inquiry can find the payment. */
  customerReference?: string | undefined;
  verbosity?: (typeof VERBOSITIES)[number] | undefined;
}

export interface DoDetails {
  /** Payflow's id, which captures, voids and refunds refer to. */
  pnref: string;
  /** In lower case. While there is one, the money has not arrived: do not ship. */
  pendingReason?: string;
  paymentType?: string;
  fee?: string;
  tax?: string;
  /** Can be missing although Set asked for an agreement, because the buyer may decline it. */
  agreementId?: string;
  note?: string;
  token?: string;
  payerId?: string;
  /** PayPal's SDK reads these five, but no published answer has them. */
  amount?: string;
  settledAmount?: string;
  exchangeRate?: string;
  paymentStatus?: string;
  paymentDate?: string;
}

export const doPayment: Operation<DoParams, DoDetails> = {
  write(writer, params) {
    writer.set('ACTION', 'D');
    if (writeOrder(writer, params) === 0) {
      throw new PayflowRequestError('amount', 'must be more than zero');
    }
    writer.exact('TOKEN', 'token', params.token, { required: true });
    writer.exact('PAYERID', 'payerId', params.payerId, { required: true });
    writer.exact('NOTIFYURL', 'notifyUrl', params.notifyUrl, { format: WEB_URL });
    writer.exact('BUTTONSOURCE', 'buttonSource', params.buttonSource);
    writer.exact('ORDERURL', 'orderUrl', params.orderUrl, { format: WEB_URL });
    writer.exact('CUSTREF', 'customerReference', params.customerReference, {
      format: LETTERS_AND_DIGITS,
    });
    if (params.customerIp !== undefined) writeCustomerIp(writer, params.customerIp);
    if (params.verbosity !== undefined) {
      writer.set('VERBOSITY', oneOf('verbosity', params.verbosity, VERBOSITIES));
    }
  },
  read: (fields) => ({
    pnref: fields.PNREF,
    pendingReason: readPendingReason(fields.PENDINGREASON),
    paymentType: fields.PAYMENTTYPE,
    fee: fields.FEEAMT,
    tax: fields.TAXAMT,
    agreementId: fields.BAID,
    note: fields.NOTE,
    token: fields.TOKEN,
    payerId: fields.PAYERID,
    amount: fields.AMT,
    settledAmount: fields.SETTLEAMT,
    exchangeRate: fields.EXCHANGERATE,
    paymentStatus: fields.PAYMENTSTATUS,
    paymentDate: fields.PAYMENTDATE,
  }),
  essential: ['pnref'],
};

function writeCustomerIp(writer: FieldWriter, ip: string): void {
  // A dual-stack server sees its IPv4 buyers as ::ffff:203.0.113.7.
  const address = isIPv6(ip) ? /^::ffff:([\d.]+\.\d+)$/i.exec(ip)?.[1] : ip;
  writer.exact('CUSTIP', 'customerIp', address, {
    format: { accepts: isIPv4, expected: 'an IP address' },
  });
}

export function readPendingReason(value = 'none'): string | undefined {
  const reason = value.toLowerCase();
  return reason === 'none' || reason === 'completed' ? undefined : reason;
}
