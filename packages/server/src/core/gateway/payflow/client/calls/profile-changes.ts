import type { Currency } from '../../../../money.js';
import type { AnswerFields, CallFormat } from '../call-format.js';
import { PayflowRequestError } from '../errors.js';
import { oneOf, type FieldWriter } from '../field-writer.js';
import { writePositiveAmount } from './after-sale.js';
import { paymentStatusOf, type ProfilePayment } from './payment-history.js';

export const PAY_PERIODS = {
  daily: 'DAYS',
  weekly: 'WEEK',
  biweekly: 'BIWK',
  semimonthly: 'SMMO',
  four_weekly: 'FRWK',
  monthly: 'MONT',
  quarterly: 'QTER',
  semiannual: 'SMYR',
  yearly: 'YEAR',
} as const;

export type PayPeriod = keyof typeof PAY_PERIODS;

export const PERIOD_NAMES = Object.keys(PAY_PERIODS) as PayPeriod[];

export interface ProfileTerms {
  name?: string | undefined;
  amount?: string | undefined;
  /** Needed with `amount`. */
  currency?: Currency | undefined;
  /** The day of the first payment, as `2027-01-31`. Tomorrow at the earliest. */
  start?: string | undefined;
  period?: PayPeriod | undefined;
  /** With `daily`: the number of days between payments. */
  frequency?: number | undefined;
  /** The number of payments. 0 is for no end. */
  term?: number | undefined;
  /** Failures before the profile stops. 0 is for no limit. */
  maxFailedPayments?: number | undefined;
  /** For how many days, up to 4, a failed payment is tried again. */
  retryDays?: number | undefined;
  email?: string | undefined;
  company?: string | undefined;
}

/** From an `agreementId` (RecurringBilling), or a `token` and its `description` (RecurringPayments). */
export interface CreateProfileParams extends ProfileTerms {
  name: string;
  amount: string;
  currency: Currency;
  start: string;
  period: PayPeriod;
  term: number;
  agreementId?: string | undefined;
  token?: string | undefined;
  /** Must equal the agreement's description in Set. */
  description?: string | undefined;
  /** A sale made at once. If it fails, no profile is made. */
  firstCharge?: string | undefined;
}

export interface ProfileParams {
  profileId: string;
}

export interface ProfileChange {
  profileId: string;
  /** The payment that the call made, if it made one. It can fail although the call is approved. */
  payment?: Pick<ProfilePayment, 'status' | 'result' | 'pnref'>;
}

function writeCount(
  writer: FieldWriter,
  name: string,
  field: string,
  count: number | undefined,
  least = 0,
): void {
  if (count === undefined) return;
  if (!Number.isSafeInteger(count) || count < least) {
    throw new PayflowRequestError(field, `must be a whole number, ${least} or more`);
  }
  writer.set(name, String(count));
}

function writeTerms(writer: FieldWriter, terms: ProfileTerms): void {
  writer.text('PROFILENAME', 'name', terms.name);
  writePositiveAmount(writer, terms);
  if (terms.start !== undefined) {
    const date = /^(\d{4})-(\d\d)-(\d\d)$/;
    if (!date.test(terms.start))
      throw new PayflowRequestError('start', 'must be a date like "2027-01-31"');
    writer.set('START', terms.start.replace(date, '$2$3$1'));
  }
  if (terms.period !== undefined)
    writer.set('PAYPERIOD', PAY_PERIODS[oneOf('period', terms.period, PERIOD_NAMES)]);
  writeCount(writer, 'FREQUENCY', 'frequency', terms.frequency, 1);
  writeCount(writer, 'TERM', 'term', terms.term);
  writeCount(writer, 'MAXFAILPAYMENTS', 'maxFailedPayments', terms.maxFailedPayments);
  writeCount(writer, 'RETRYNUMDAYS', 'retryDays', terms.retryDays);
  writer.exact('EMAIL', 'email', terms.email);
  writer.text('COMPANYNAME', 'company', terms.company);
}

function requireAll<Params>(params: Params, ...fields: (keyof Params & string)[]): void {
  const missing = fields.find((field) => params[field] === undefined);
  if (missing) throw new PayflowRequestError(missing, 'is required');
}

function readChange({ PROFILEID, TRXRESULT, TRXPNREF }: AnswerFields): Partial<ProfileChange> {
  const result = Number(TRXRESULT);
  return {
    profileId: PROFILEID,
    payment: TRXRESULT ? { status: paymentStatusOf(result), result, pnref: TRXPNREF } : undefined,
  };
}

export function writeProfileAction(
  writer: FieldWriter,
  action: string,
  { profileId }: ProfileParams,
): void {
  writer.set('TRXTYPE', 'R');
  writer.set('ACTION', action);
  writer.exact('ORIGPROFILEID', 'profileId', profileId, { required: true });
}

function changing<Params extends ProfileParams>(
  action: 'M' | 'R' | 'C' | 'P',
  writeOwn?: (writer: FieldWriter, params: Params) => void,
): CallFormat<Params, Partial<ProfileChange>> {
  return {
    write(writer, params) {
      writeProfileAction(writer, action, params);
      writeOwn?.(writer, params);
    },
    read: readChange,
    essential: [],
  };
}

export const createProfile: CallFormat<CreateProfileParams, ProfileChange> = {
  write(writer, params) {
    requireAll(params, 'name', 'amount', 'start', 'period', 'term');
    if (!params.agreementId === !params.token) {
      throw new PayflowRequestError('agreementId', 'or token is required, but not both');
    }
    writer.set('TRXTYPE', 'R');
    writer.set('ACTION', 'A');
    writer.exact('BAID', 'agreementId', params.agreementId);
    writer.exact('TOKEN', 'token', params.token);
    writer.text('BA_DESC', 'description', params.description);
    writeTerms(writer, params);
    writer.set('CURRENCY', params.currency);
    if (params.firstCharge === undefined) return;
    writer.set('OPTIONALTRX', 'S');
    writePositiveAmount(
      writer,
      { amount: params.firstCharge, currency: params.currency },
      'OPTIONALTRXAMT',
    );
  },
  read: readChange,
  essential: ['profileId'],
};

export const modifyProfile = changing<ProfileParams & ProfileTerms>('M', writeTerms);

export const reactivateProfile = changing<ProfileParams & ProfileTerms & { start: string }>(
  'R',
  (writer, params) => {
    requireAll(params, 'start');
    writeTerms(writer, params);
  },
);

export const cancelProfile = changing('C');

export const retryProfilePayment = changing<ProfileParams & { paymentNumber: number }>(
  'P',
  (writer, params) => {
    requireAll(params, 'paymentNumber');
    writeCount(writer, 'PAYMENTNUM', 'paymentNumber', params.paymentNumber, 1);
  },
);
