import type { Fields } from '../fields.js';
import { PAY_PERIODS } from './recurring/schedule.js';
import { Refusal } from './refusal.js';

/** Says what is wrong with a value, or nothing. */
type Rule = (value: string) => string | undefined;
export type FieldRules = Record<string, Rule>;

// The manual does not say whether limits count bytes or characters. Bytes is the stricter reading.
const text =
  (max: number): Rule =>
  (value) =>
    Buffer.byteLength(value) > max ? `is longer than ${max} bytes` : undefined;

const like =
  (pattern: RegExp, expected: string): Rule =>
  (value) =>
    pattern.test(value) ? undefined : `must be ${expected}`;

const oneOf =
  (...values: string[]): Rule =>
  (value) =>
    values.includes(value) ? undefined : `must be one of ${values.join(', ')}`;

const url =
  (max: number, scheme = /^https?:\/\//i, expected = 'an http or https URL'): Rule =>
  (value) =>
    scheme.test(value) && URL.canParse(value) ? text(max)(value) : `must be ${expected}`;

/** For a field that is checked where it is read, because it has a RESULT of its own. */
const checkedLater: Rule = () => undefined;
const flag = oneOf('0', '1');
const colour = like(/^[\da-f]{6}$/i, 'six hexadecimal digits');

const reference = like(/^[a-z\d]{1,12}$/i, 'up to 12 letters and digits');
const count = like(/^\d{1,9}$/, 'a whole number');
const time = like(/^\d{14}$/, 'a time as yyyymmddhhmmss');

const EVERY_CALL: FieldRules = {
  PARTNER: text(64),
  VENDOR: text(64),
  USER: text(64),
  PWD: text(32),
  TRXTYPE: checkedLater,
  TENDER: checkedLater,
  ACTION: checkedLater,
  VERBOSITY: oneOf('LOW', 'MEDIUM', 'HIGH'),
  CUSTREF: reference,
};

/** A final `n` stands for the number of a line. */
const ORDER: FieldRules = {
  AMT: checkedLater,
  CURRENCY: checkedLater,
  ITEMAMT: checkedLater,
  TAXAMT: checkedLater,
  FREIGHTAMT: checkedLater,
  HANDLINGAMT: checkedLater,
  INSURANCEAMT: checkedLater,
  DISCOUNT: checkedLater,
  ORDERDESC: text(127),
  CUSTOM: text(256),
  INVNUM: text(127),
  COMMENT1: text(128),
  COMMENT2: text(128),
  L_NAMEn: text(36),
  L_DESCn: text(35),
  L_COSTn: checkedLater,
  L_TAXAMTn: checkedLater,
  L_QTYn: like(/^[1-9]\d{0,9}$/, 'a whole number above zero'),
  SHIPTONAME: text(32),
  SHIPTOSTREET: text(30),
  SHIPTOSTREET2: text(30),
  SHIPTOCITY: text(40),
  SHIPTOSTATE: text(40),
  SHIPTOZIP: text(16),
  SHIPTOCOUNTRY: like(/^[A-Z][A-Z\d]$/, 'a two-letter country code'),
  PHONENUM: text(20),
};

export const SET_FIELDS: FieldRules = {
  ...EVERY_CALL,
  ...ORDER,
  RETURNURL: url(2048),
  CANCELURL: url(2048),
  TOKEN: text(20),
  MAXAMT: checkedLater,
  EMAIL: text(127),
  NOSHIPPING: flag,
  ADDROVERRIDE: flag,
  REQCONFIRMSHIPPING: flag,
  REQBILLINGADDRESS: flag,
  ALLOWNOTE: flag,
  PAYMENTTYPE: oneOf('instantonly', 'any'),
  LOCALECODE: like(/^(?:[a-z]{2}_)?[A-Z][A-Z\d]$/, 'like US or en_US'),
  PAGESTYLE: text(30),
  HDRIMG: url(127, /^https:\/\//i, 'an https URL'),
  HDRBORDERCOLOR: colour,
  HDRBACKCOLOR: colour,
  PAYFLOWCOLOR: colour,
  BILLINGTYPE: oneOf('MerchantInitiatedBilling', 'RecurringBilling', 'RecurringPayments'),
  BA_DESC: text(127),
  BA_CUSTOM: text(255),
};

export const GET_FIELDS: FieldRules = { ...EVERY_CALL, TOKEN: text(20) };

const PAYMENT: FieldRules = {
  ...EVERY_CALL,
  ...ORDER,
  NOTIFYURL: url(2048),
  BUTTONSOURCE: text(32),
  CUSTIP: like(/^\d{1,3}(?:\.\d{1,3}){3}$/, 'a dotted IPv4 address'),
};

export const DO_FIELDS: FieldRules = {
  ...PAYMENT,
  TOKEN: text(20),
  PAYERID: text(17),
  ORDERURL: url(127),
};

export const CHARGE_FIELDS: FieldRules = {
  ...PAYMENT,
  BAID: text(19),
  ORIGID: reference,
  PAYMENTTYPE: oneOf('instantonly', 'any'),
  REQCONFIRMSHIPPING: flag,
};

export const AUTHORIZE_FIELDS: FieldRules = { ...EVERY_CALL, ORIGID: reference, AMT: checkedLater };
export const REAUTHORIZE_FIELDS: FieldRules = {
  ...EVERY_CALL,
  ORIGID: reference,
  DOREAUTHORIZATION: oneOf('1'),
};
export const CAPTURE_FIELDS: FieldRules = {
  ...AUTHORIZE_FIELDS,
  CAPTURECOMPLETE: oneOf('Y', 'N'),
  NOTE: text(255),
};
export const VOID_FIELDS: FieldRules = { ...EVERY_CALL, ORIGID: reference, NOTE: text(255) };
export const CREDIT_FIELDS: FieldRules = {
  ...AUTHORIZE_FIELDS,
  ORIGPPREF: like(/^[a-z\d]{1,17}$/i, 'up to 17 letters and digits'),
  MEMO: text(255),
};

export const UPDATE_FIELDS: FieldRules = {
  ...EVERY_CALL,
  BAID: text(19),
  BA_DESC: text(255),
  BA_CUSTOM: text(255),
  BA_STATUS: oneOf('cancel'),
};

export const SCHEDULE_FIELDS: FieldRules = {
  PROFILENAME: text(128),
  AMT: checkedLater,
  CURRENCY: checkedLater,
  START: checkedLater,
  TERM: count,
  PAYPERIOD: oneOf(...PAY_PERIODS),
  FREQUENCY: like(/^[1-9]\d{0,2}$/, 'a number of days'),
  MAXFAILPAYMENTS: count,
  RETRYNUMDAYS: oneOf('0', '1', '2', '3', '4'),
  EMAIL: text(120),
  COMPANYNAME: text(64),
};

export const PROFILE_FIELDS: FieldRules = {
  ...EVERY_CALL,
  ...SCHEDULE_FIELDS,
  BAID: text(19),
  TOKEN: text(20),
  BA_DESC: text(127),
  ORIGPROFILEID: text(19),
  PAYMENTHISTORY: oneOf('Y', 'N'),
  PAYMENTNUM: count,
};

export const INQUIRY_FIELDS: FieldRules = {
  ...EVERY_CALL,
  ORIGID: reference,
  STARTTIME: time,
  ENDTIME: time,
};

/** Matches the name of a line's field, and captures its stem and the line's number. */
export const LINE_FIELD = /^(L_[A-Z]+)(0|[1-9]\d*)$/;

export function checkFields(request: Fields, rules: FieldRules): void {
  for (const [name, value] of Object.entries(request)) {
    const rule = rules[name.replace(LINE_FIELD, '$1n')];
    if (!rule) throw new Refusal('field', `${name} is not a field of this call`);
    const problem = value.includes('"') ? 'holds a double quote' : rule(value);
    if (problem) throw new Refusal('field', `${name} ${problem}`);
  }
}

export function required(request: Fields, name: string): string {
  const value = request[name];
  if (!value) throw new Refusal('field', `${name} is required`);
  return value;
}
