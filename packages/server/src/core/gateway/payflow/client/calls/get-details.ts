import type { AnswerFields, CallFormat } from '../call-format.js';
import { readBillingAddress, readShippingAddress, type Address } from './address.js';
import { writeIntent, type Intent } from './order-fields.js';

export interface GetParams {
  /** As given to Set. */
  intent: Intent;
  token: string;
}

export interface Payer {
  /** Missing until the buyer approves. */
  id?: string;
  email?: string;
  firstName?: string;
  lastName?: string;
  business?: string;
  phone?: string;
  country?: string;
  verified?: boolean;
}

/** The gateway returns neither the amount nor whether the token was paid: keep both yourself. */
export interface GetDetails {
  payer: Payer;
  token?: string;
  shippingAddress?: Partial<Address>;
  /** Only after `requireBillingAddress`. */
  billingAddress?: Partial<Address>;
  billingAddressConfirmed?: boolean;
  note?: string;
  custom?: string;
  agreementAccepted?: boolean;
  discount?: string;
  insurance?: string;
  /** Negative for a discount that PayPal funds. */
  adjustment?: string;
}

export const getDetails: CallFormat<GetParams, GetDetails> = {
  write(writer, { intent, token }) {
    writer.set('ACTION', 'G');
    writeIntent(writer, intent);
    writer.exact('TOKEN', 'token', token, { required: true });
  },
  read: (fields) => ({
    payer: readPayer(fields),
    token: fields.TOKEN,
    shippingAddress: readShippingAddress(fields),
    billingAddress: readBillingAddress(fields),
    billingAddressConfirmed: says(fields.ADDRESSSTATUS ?? fields.ADDRSTATUS, 'y'),
    note: fields.NOTE ?? fields.NOTETEXT,
    custom: fields.CUSTOM,
    agreementAccepted: says(fields.BA_FLAG, '1'),
    discount: fields.DISCOUNT,
    insurance: fields.INSURANCEAMT,
    adjustment: fields.ADJUSTMENTAMT,
  }),
  essential: [],
};

// PayPal's manual and its SDK spell several of these differently.
export function readPayer(fields: AnswerFields): Payer {
  return {
    id: fields.PAYERID,
    email: fields.EMAIL ?? fields.BILLTOEMAIL,
    firstName: fields.FIRSTNAME ?? fields.BILLTOFIRSTNAME,
    lastName: fields.LASTNAME ?? fields.BILLTOLASTNAME,
    business: fields.BUSINESS ?? fields.SHIPTOBUSINESS,
    phone: fields.PHONENUM ?? fields.BILLTOPHONENUM ?? fields.SHIPTOPHONENUM ?? fields.SHIPTOPHONE,
    country: fields.COUNTRYCODE,
    verified: says(fields.PAYERSTATUS, 'verified'),
  };
}

function says(value: string | undefined, yes: string): boolean | undefined {
  return value === undefined ? undefined : value.toLowerCase() === yes;
}
