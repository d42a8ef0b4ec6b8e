import type { Fields } from '../fields.js';
import { INVOICE, LINES } from './invoice-rules.js';
import { PAY_PERIODS } from './recurring/schedule.js';
import { Refusal } from './refusal.js';
import {
  checkedLater,
  colour,
  count,
  flag,
  like,
  oneOf,
  reference,
  text,
  url,
  type FieldRules,
} from './value-rules.js';

const EVERY_CALL: FieldRules = {
  PARTNER: text(64),
  VENDOR: text(64),
  USER: text(64),
  PWD: text(32),
  TRXTYPE: checkedLater,
  TENDER: checkedLater,
  ACTION: checkedLater,
  VERBOSITY: oneOf('LOW', 'MEDIUM', 'HIGH'),
  ...INVOICE,
};

const billingType = oneOf('MerchantInitiatedBilling', 'RecurringBilling', 'RecurringPayments');
const paymentType = oneOf('instantonly', 'any');

export const SET_FIELDS: FieldRules = {
  ...EVERY_CALL,
  RETURNURL: url(2048),
  CANCELURL: url(2048),
  TOKEN: text(20),
  MAXAMT: checkedLater,
  NOSHIPPING: oneOf('0', '1', '2'),
  ADDROVERRIDE: flag,
  REQCONFIRMSHIPPING: flag,
  REQBILLINGADDRESS: flag,
  ALLOWNOTE: flag,
  PAYMENTTYPE: paymentType,
  LOCALECODE: like(/^(?:[a-z]{2}_)?[A-Z][A-Z\d]$/, 'like US or en_US'),
  PAGESTYLE: text(30),
  HDRIMG: url(127, /^https:\/\//i, 'an https URL'),
  HDRBORDERCOLOR: colour,
  HDRBACKCOLOR: colour,
  PAYFLOWCOLOR: colour,
  BILLINGTYPE: billingType,
  BA_DESC: text(127),
  BA_CUSTOM: text(255),
  L_BILLINGTYPEn: billingType,
  L_BILLINGAGREEMENTDESCRIPTIONn: text(127),
};

export const GET_FIELDS: FieldRules = { ...EVERY_CALL, TOKEN: text(20) };
export const AGREEMENT_FIELDS: FieldRules = { ...GET_FIELDS, PAYERID: text(17) };

export const DO_FIELDS: FieldRules = {
  ...AGREEMENT_FIELDS,
  ORDERURL: url(127),
  DOREAUTHORIZATION: oneOf('0'),
};

/** PayPal's SDK builds a charge or a reauthorization from a Do, so it sends TOKEN and PAYERID empty. */
const blank = like(/^$/, 'empty or left out in this call');
const BLANK_DO: FieldRules = { ...DO_FIELDS, TOKEN: blank, PAYERID: blank };

export const CHARGE_FIELDS: FieldRules = {
  ...BLANK_DO,
  BAID: text(19),
  ORIGID: reference,
  PAYMENTTYPE: paymentType,
  REQCONFIRMSHIPPING: flag,
};

export const FOLLOW_UP_FIELDS: FieldRules = { ...EVERY_CALL, ORIGID: reference };
export const REAUTHORIZE_FIELDS: FieldRules = {
  ...BLANK_DO,
  ORIGID: reference,
  DOREAUTHORIZATION: oneOf('1'),
};
export const CAPTURE_FIELDS: FieldRules = {
  ...FOLLOW_UP_FIELDS,
  CAPTURECOMPLETE: oneOf('Y', 'N'),
  NOTE: text(255),
};
export const VOID_FIELDS: FieldRules = { ...FOLLOW_UP_FIELDS, NOTE: text(255) };
export const CREDIT_FIELDS: FieldRules = {
  ...FOLLOW_UP_FIELDS,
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
  ...FOLLOW_UP_FIELDS,
  ...SCHEDULE_FIELDS,
  BAID: text(19),
  TOKEN: text(20),
  BA_DESC: text(127),
  ORIGPROFILEID: text(19),
  OPTIONALTRX: oneOf('S'),
  OPTIONALTRXAMT: checkedLater,
  PAYMENTHISTORY: oneOf('Y', 'N', 'O'),
  PAYMENTNUM: count,
};

/** Matches a numbered field, and captures its stem and its number. */
const NUMBERED = /^(L_[A-Z]+)(0|[1-9]\d*)$/;

/** The numbers of the order's lines, in ascending order. */
export function lineNumbers(request: Fields): number[] {
  const found = Object.keys(request).flatMap((name) => {
    const [, stem = '', number] = NUMBERED.exec(name) ?? [];
    return `${stem}n` in LINES ? Number(number) : [];
  });
  return [...new Set(found)].sort((a, b) => a - b);
}

export function checkFields(request: Fields, rules: FieldRules): void {
  for (const [name, value] of Object.entries(request)) {
    const rule = rules[name.replace(NUMBERED, '$1n')];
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
