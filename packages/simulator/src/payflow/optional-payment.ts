import type { Fields } from '../fields.js';
import type { Account } from './account.js';
import { readAmount, readCurrency } from './amount-fields.js';
import { required } from './field-rules.js';
import type { Profile } from './recurring/profiles.js';
import { Refusal } from './refusal.js';

/** The amount that a profile call takes at once, if any. Read it before the profile changes. */
export function readOptionalAmount(request: Fields, profile?: Profile): string | undefined {
  if (!request.OPTIONALTRX && !request.OPTIONALTRXAMT) return undefined;
  required(request, 'OPTIONALTRX');
  if (!/^[AMR]$/.test(request.ACTION ?? ''))
    throw new Refusal('field', 'OPTIONALTRX goes only with ACTION A, M or R');
  const amount = required(request, 'OPTIONALTRXAMT');
  const currency = readCurrency(request.CURRENCY ?? profile?.terms.CURRENCY);
  if (readAmount('OPTIONALTRXAMT', amount, currency) <= 0n)
    throw new Refusal('amount', 'OPTIONALTRXAMT must be above zero');
  return amount;
}

export function takeOptionalPayment(
  { profiles, ledger }: Account,
  profile: Profile,
  amount: string,
): Fields {
  const payment = profiles.collect(profile, amount, ledger.now());
  (profile.optionalPayments ??= []).push(payment);
  return {
    TRXPNREF: payment.pnref,
    TRXRESULT: payment.paid ? '0' : '12',
    TRXRESPMSG: payment.paid ? 'Approved' : 'Declined',
  };
}
