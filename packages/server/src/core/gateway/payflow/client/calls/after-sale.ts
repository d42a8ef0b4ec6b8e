import { CURRENCIES, formatAmount, type Currency } from '../../../../money.js';
import type { CallFormat } from '../call-format.js';
import { PayflowRequestError } from '../errors.js';
import { oneOf, type FieldWriter } from '../field-writer.js';
import { toMinorUnits } from './order-amounts.js';
import { readPayment, writeCustomerReference, type PaymentDetails } from './payment.js';

/** A call that acts on an earlier transaction. */
interface FollowUpParams {
  /** Payflow's id of that transaction, never PayPal's. */
  pnref: string;
  /** Up to 12 letters and digits, by which an inquiry can find this call. */
  customerReference?: string | undefined;
}

export interface AmountParams extends FollowUpParams {
  /** Defaults to the whole of the earlier transaction. */
  amount?: string | undefined;
  /** Needed with `amount`, to write it. It is not sent: the earlier transaction's applies. */
  currency?: Currency | undefined;
}

export interface CaptureParams extends AmountParams {
  /** Whether to release the rest of the authorization. The gateway's default is to do so. */
  final: boolean;
  note?: string | undefined;
}

export interface VoidParams extends FollowUpParams {
  note?: string | undefined;
}

export interface RefundParams extends AmountParams {
  note?: string | undefined;
}

/** For a payment that has no PNREF, such as a capture made at PayPal. */
export interface RefundByPprefParams extends Omit<RefundParams, 'pnref'> {
  /** PayPal's id of the sale or the capture. */
  ppref: string;
  pnref?: undefined;
}

export function writePositiveAmount(
  writer: FieldWriter,
  { amount, currency }: Pick<AmountParams, 'amount' | 'currency'>,
  name = 'AMT',
): void {
  // Only a missing amount means "all of it". An empty one is somebody's mistake.
  if (amount === undefined) return;
  const checked = oneOf('currency', currency, CURRENCIES);
  const minor = toMinorUnits('amount', amount, checked);
  if (minor === 0) throw new PayflowRequestError('amount', 'must be more than zero');
  writer.set(name, formatAmount(minor, checked));
}

function followUp<Params extends AmountParams>(
  type: 'A' | 'D' | 'V',
  writeOwn?: (writer: FieldWriter, params: Params) => void,
): CallFormat<Params, PaymentDetails> {
  return {
    write(writer, params) {
      writer.set('TRXTYPE', type);
      writer.exact('ORIGID', 'pnref', params.pnref, { required: true });
      if (type !== 'V') writePositiveAmount(writer, params);
      writeCustomerReference(writer, params.customerReference);
      writeOwn?.(writer, params);
    },
    read: readPayment,
    essential: ['pnref'],
  };
}

export const authorize = followUp<AmountParams>('A');

export const reauthorize = followUp<AmountParams>('A', (writer) =>
  writer.set('DOREAUTHORIZATION', '1'),
);

export const capture = followUp<CaptureParams>('D', (writer, { final, note }) => {
  if (typeof final !== 'boolean') throw new PayflowRequestError('final', 'must be true or false');
  writer.set('CAPTURECOMPLETE', final ? 'Y' : 'N');
  writer.text('NOTE', 'note', note);
});

export const voidAuthorization = followUp<VoidParams>('V', (writer, { note }) =>
  writer.text('NOTE', 'note', note),
);

export const refund: CallFormat<RefundParams | RefundByPprefParams, PaymentDetails> = {
  write(writer, params) {
    writer.set('TRXTYPE', 'C');
    // A caller may pass on a whole result, which has both ids. Only one is ever sent.
    if (params.pnref) writer.exact('ORIGID', 'pnref', params.pnref);
    else if ('ppref' in params && params.ppref) writer.exact('ORIGPPREF', 'ppref', params.ppref);
    else throw new PayflowRequestError('pnref', 'or ppref is required');
    writePositiveAmount(writer, params);
    writeCustomerReference(writer, params.customerReference);
    writer.text('MEMO', 'note', params.note);
  },
  read: readPayment,
  essential: ['pnref'],
};
