import type { AnswerFields, CallFormat } from '../call-format.js';
import { PayflowRequestError } from '../errors.js';
import type { RefusalReason } from '../result-codes.js';
import { judge, readPaypalCode } from '../result.js';
import { readPayment, writeCustomerReference } from './payment.js';

/** One of the two. A customer reference finds the latest call that carried it, within 30 days. */
export interface InquiryParams {
  pnref?: string | undefined;
  customerReference?: string | undefined;
}

export type InquiredTransaction = {
  /** The RESULT that the transaction had. */
  result: number;
  pnref?: string;
  ppref?: string;
  /** What TRANSSTATE says. It is the gateway's view, and `accepted` does not mean "cleared". */
  state: 'accepted' | 'failed' | 'uncertain';
  pendingReason?: string;
  /** True only if the answer says explicitly that nothing is pending. */
  cleared: boolean;
  paymentType?: string;
  amount?: string;
} & (
  { outcome: 'approved' | 'review' | 'unknown' } | { outcome: 'refused'; reason: RefusalReason }
);

export interface InquiryDetails {
  /** Missing when the answer does not say how the transaction went. */
  transaction?: InquiredTransaction;
}

/** Any other TRANSSTATE (voided, charged back, stuck, undocumented) is `uncertain`. */
const STATES = {
  accepted: ['0', '3', '6', '7', '8', '9'],
  failed: ['1', '10', '11', '12', '14', '16'],
};

function readState(state: string | undefined): InquiredTransaction['state'] {
  if (state === undefined || STATES.accepted.includes(state)) return 'accepted';
  return STATES.failed.includes(state) ? 'failed' : 'uncertain';
}

function readTransaction(fields: AnswerFields): InquiredTransaction | undefined {
  if (!/^-?\d{1,9}$/.test(fields.ORIGRESULT ?? '')) return undefined;
  const result = Number(fields.ORIGRESULT);
  const paypalCode = readPaypalCode(fields);
  const verdict = judge({ result, paypalCode, message: fields.RESPMSG ?? '', resent: false });
  const status = fields.PAYMENTSTATUS?.toLowerCase();
  const pendingReason =
    readPayment(fields).pendingReason ?? (status === 'pending' ? 'other' : undefined);
  const state =
    status === 'denied' || status === 'failed' ? 'failed' : readState(fields.TRANSSTATE);
  const isRefusal = verdict !== 'approved' && verdict !== 'review' && verdict !== 'unknown';
  return {
    ...(isRefusal ? { outcome: 'refused', reason: verdict } : { outcome: verdict }),
    result,
    pnref: fields.ORIGPNREF,
    ppref: fields.ORIGPPREF,
    state,
    pendingReason,
    cleared:
      !pendingReason &&
      state === 'accepted' &&
      (fields.PENDINGREASON !== undefined || status === 'completed'),
    paymentType: fields.PAYMENTTYPE?.toLowerCase(),
    amount: fields.AMT,
  };
}

export const inquiry: CallFormat<InquiryParams, InquiryDetails> = {
  write(writer, { pnref, customerReference }) {
    if (!pnref === !customerReference) {
      throw new PayflowRequestError('pnref', 'or customerReference is required, but not both');
    }
    writer.set('TRXTYPE', 'I');
    writer.exact('ORIGID', 'pnref', pnref);
    writeCustomerReference(writer, customerReference);
    writer.set('VERBOSITY', 'HIGH');
  },
  read: (fields) => ({ transaction: readTransaction(fields) }),
  essential: [],
};
