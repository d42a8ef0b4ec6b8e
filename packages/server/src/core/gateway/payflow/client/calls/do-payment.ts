import type { CallFormat } from '../call-format.js';
import { WEB_URL } from '../field-writer.js';
import { readPayment, writePayment, type PaymentDetails, type PaymentParams } from './payment.js';

export interface DoParams extends PaymentParams {
  token: string;
  payerId: string;
  /** The page that confirms the order to the buyer. */
  orderUrl?: string | undefined;
}

export interface DoDetails extends PaymentDetails {
  tax?: string;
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

export const doPayment: CallFormat<DoParams, DoDetails> = {
  write(writer, params) {
    writePayment(writer, params);
    writer.exact('TOKEN', 'token', params.token, { required: true });
    writer.exact('PAYERID', 'payerId', params.payerId, { required: true });
    writer.exact('ORDERURL', 'orderUrl', params.orderUrl, { format: WEB_URL });
  },
  read: (fields) => ({
    ...readPayment(fields),
    tax: fields.TAXAMT,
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
