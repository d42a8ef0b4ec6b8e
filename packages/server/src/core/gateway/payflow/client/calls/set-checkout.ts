import { formatAmount } from '../../../../money.js';
import type { CallFormat } from '../call-format.js';
import { PayflowRequestError } from '../errors.js';
import { WEB_URL, matching, oneOf, type FieldWriter } from '../field-writer.js';
import { toMinorUnits } from './order-amounts.js';
import { writeOrder, type OrderFields } from './order-fields.js';

const BILLING_TYPES = [
  'MerchantInitiatedBilling',
  'RecurringBilling',
  'RecurringPayments',
] as const;
export const PAYMENT_TYPES = ['instantonly', 'any'] as const;

const COLOR = matching(/^[\da-f]{6}$/i, 'six hex digits with no "#"');
const LOCALE = matching(/^[a-z][a-z\d](_[a-z][a-z\d])?$/i, 'a code such as "DE" or "de_DE"');

interface AgreementParams {
  type: (typeof BILLING_TYPES)[number];
  description?: string | undefined;
  custom?: string | undefined;
}

export interface SetParams extends OrderFields {
  returnUrl: string;
  cancelUrl: string;
  /** Updates that checkout instead of starting one. */
  token?: string | undefined;
  /** The most that the total may reach once shipping and tax are known. */
  maxAmount?: string | undefined;
  /** Prefills PayPal's login form. */
  email?: string | undefined;
  noShipping?: boolean | undefined;
  /** Shows `shippingAddress` instead of the address that PayPal has on file. */
  addressOverride?: boolean | undefined;
  requireConfirmedShipping?: boolean | undefined;
  requireBillingAddress?: boolean | undefined;
  allowNote?: boolean | undefined;
  /** `instantonly` rules out eChecks. */
  paymentType?: (typeof PAYMENT_TYPES)[number] | undefined;
  locale?: string | undefined;
  /** The name of a style saved in the PayPal account. */
  pageStyle?: string | undefined;
  headerImage?: string | undefined;
  /** Colours are six hex digits with no `#`. */
  headerBorderColor?: string | undefined;
  headerBackgroundColor?: string | undefined;
  pageColor?: string | undefined;
  agreement?: AgreementParams | undefined;
}

export interface SetDetails {
  /** Lives for three hours. */
  token: string;
}

export const setCheckout: CallFormat<SetParams, SetDetails> = {
  write(writer, params) {
    writer.set('ACTION', 'S');
    const amount = writeOrder(writer, params);
    if (amount === 0 && !(params.agreement && params.intent === 'authorization')) {
      throw new PayflowRequestError(
        'amount',
        'may be zero only with an agreement and the intent "authorization"',
      );
    }
    writeMaxAmount(writer, params, amount);
    writer.exact('RETURNURL', 'returnUrl', params.returnUrl, { required: true, format: WEB_URL });
    writer.exact('CANCELURL', 'cancelUrl', params.cancelUrl, { required: true, format: WEB_URL });
    writer.exact('TOKEN', 'token', params.token);
    writeBuyerChoices(writer, params);
    writePageStyle(writer, params);
    if (params.agreement) writeAgreement(writer, params.agreement);
  },
  read: (fields) => ({ token: fields.TOKEN }),
  essential: ['token'],
};

function writeMaxAmount(writer: FieldWriter, params: SetParams, amount: number): void {
  if (params.maxAmount === undefined) return;
  const maxAmount = toMinorUnits('maxAmount', params.maxAmount, params.currency);
  if (maxAmount < amount) throw new PayflowRequestError('maxAmount', 'is less than amount');
  writer.set('MAXAMT', formatAmount(maxAmount, params.currency));
}

function writeBuyerChoices(writer: FieldWriter, params: SetParams): void {
  writer.exact('EMAIL', 'email', params.email);
  writer.flag('NOSHIPPING', 'noShipping', params.noShipping);
  writer.flag('ADDROVERRIDE', 'addressOverride', params.addressOverride);
  writer.flag('REQCONFIRMSHIPPING', 'requireConfirmedShipping', params.requireConfirmedShipping);
  writer.flag('REQBILLINGADDRESS', 'requireBillingAddress', params.requireBillingAddress);
  writer.flag('ALLOWNOTE', 'allowNote', params.allowNote);
  if (params.paymentType !== undefined) {
    writer.set('PAYMENTTYPE', oneOf('paymentType', params.paymentType, PAYMENT_TYPES));
  }
}

function writePageStyle(writer: FieldWriter, params: SetParams): void {
  const color = { format: COLOR };
  writer.exact('LOCALECODE', 'locale', params.locale, { format: LOCALE });
  writer.exact('PAGESTYLE', 'pageStyle', params.pageStyle);
  writer.exact('HDRIMG', 'headerImage', params.headerImage, { format: WEB_URL });
  writer.exact('HDRBORDERCOLOR', 'headerBorderColor', params.headerBorderColor, color);
  writer.exact('HDRBACKCOLOR', 'headerBackgroundColor', params.headerBackgroundColor, color);
  writer.exact('PAYFLOWCOLOR', 'pageColor', params.pageColor, color);
}

function writeAgreement(writer: FieldWriter, agreement: AgreementParams): void {
  writer.set('BILLINGTYPE', oneOf('agreement.type', agreement.type, BILLING_TYPES));
  writer.text('BA_DESC', 'agreement.description', agreement.description);
  writer.exact('BA_CUSTOM', 'agreement.custom', agreement.custom);
}
