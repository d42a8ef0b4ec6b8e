import type { CallFormat } from '../call-format.js';
import { PayflowRequestError } from '../errors.js';
import { oneOf } from '../field-writer.js';
import { readShippingAddress, type Address } from './address.js';
import { readPayer, type Payer } from './get-details.js';
import { readPayment, writePayment, type PaymentDetails, type PaymentParams } from './payment.js';
import { PAYMENT_TYPES } from './set-checkout.js';

export interface UpdateAgreementParams {
  /** The BAID. With nothing else, the call only reads. */
  agreementId: string;
  description?: string | undefined;
  custom?: string | undefined;
  cancel?: boolean | undefined;
}

export interface AgreementDetails {
  agreementId?: string;
  description?: string;
  custom?: string;
  /** Missing when the answer gives no status. */
  canceled?: boolean;
  payer: Payer;
  shippingAddress?: Partial<Address>;
}

/** One of `agreementId` and `pnref`. Which one an account needs depends on its processor. */
export interface ChargeParams extends PaymentParams {
  intent: 'sale' | 'authorization';
  agreementId?: string | undefined;
  /** Of the call that made the agreement. */
  pnref?: string | undefined;
  paymentType?: (typeof PAYMENT_TYPES)[number] | undefined;
  requireConfirmedShipping?: boolean | undefined;
}

export const createAgreement: CallFormat<{ token: string }, { agreementId: string }> = {
  write(writer, { token }) {
    writer.set('TRXTYPE', 'A');
    writer.set('ACTION', 'X');
    writer.exact('TOKEN', 'token', token, { required: true });
  },
  read: (fields) => ({ agreementId: fields.BAID }),
  essential: ['agreementId'],
};

export const updateAgreement: CallFormat<UpdateAgreementParams, AgreementDetails> = {
  write(writer, { agreementId, description, custom, cancel }) {
    // The one call that must have no TRXTYPE.
    writer.set('ACTION', 'U');
    writer.exact('BAID', 'agreementId', agreementId, { required: true });
    writer.text('BA_DESC', 'description', description);
    writer.exact('BA_CUSTOM', 'custom', custom);
    if (cancel) writer.set('BA_STATUS', 'cancel');
  },
  read: (fields) => ({
    agreementId: fields.BAID,
    description: fields.BA_DESC,
    custom: fields.BA_CUSTOM,
    canceled: fields.BA_STATUS === undefined ? undefined : /^cancel/i.test(fields.BA_STATUS),
    payer: readPayer(fields),
    shippingAddress: readShippingAddress(fields),
  }),
  essential: [],
};

export const chargeAgreement: CallFormat<ChargeParams, PaymentDetails> = {
  write(writer, params) {
    oneOf('intent', params.intent, ['sale', 'authorization']);
    if (!params.agreementId === !params.pnref) {
      throw new PayflowRequestError('agreementId', 'or pnref is required, but not both');
    }
    writePayment(writer, params);
    writer.exact('BAID', 'agreementId', params.agreementId);
    writer.exact('ORIGID', 'pnref', params.pnref);
    writer.flag('REQCONFIRMSHIPPING', 'requireConfirmedShipping', params.requireConfirmedShipping);
    if (params.paymentType !== undefined) {
      writer.set('PAYMENTTYPE', oneOf('paymentType', params.paymentType, PAYMENT_TYPES));
    }
  },
  read: readPayment,
  essential: ['pnref'],
};
