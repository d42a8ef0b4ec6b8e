import { present, type Fields } from '../../fields.js';
import type { Buyer } from '../../paypal/approval.js';
import { newPnref, newProfileId } from '../../paypal/ids.js';
import type { Account } from '../account.js';
import { readAmount, readCurrency } from '../amount-fields.js';
import { required, SCHEDULE_FIELDS } from '../field-rules.js';
import { checkItemized } from '../order-fields.js';
import { readOptionalAmount, takeOptionalPayment } from '../optional-payment.js';
import { failuresOf, isRunByPayPal, nextPaymentOf, type Profile } from '../recurring/profiles.js';
import { readDate, writeDate, writePaymentTime } from '../recurring/schedule.js';
import { paypalRefusal, Refusal, type RefusalKind } from '../refusal.js';
import { namedAgreement } from './billing-agreements.js';

const CHANGES = new Map<string | undefined, RefusalKind>([
  ['M', 'profileModify'],
  ['C', 'profileCancel'],
  ['P', 'profileRetry'],
  ['R', 'profileReactivate'],
]);

/** Returns the terms with the request's changes, or refuses if they are not a valid schedule. */
function changedTerms({ ledger }: Account, request: Fields, earlier: Fields = {}): Fields {
  const changes = Object.entries(request).filter(([name]) => name in SCHEDULE_FIELDS);
  const terms = { ...earlier, ...Object.fromEntries(changes) };
  for (const name of ['PROFILENAME', 'TERM', 'PAYPERIOD']) required(terms, name);
  if (readAmount('AMT', required(terms, 'AMT'), readCurrency(terms.CURRENCY)) <= 0n)
    throw new Refusal('amount', 'AMT must be above zero');
  checkItemized({ ...terms, ...request });
  const start = readDate(required(terms, 'START'));
  if (request.START && start <= ledger.now())
    throw new Refusal('field', 'START must be tomorrow or later');
  if (terms.PAYPERIOD === 'SMMO' && new Date(start).getUTCDate() > 15)
    throw new Refusal('field', 'SMMO must start on day 1 to 15');
  if (request.FREQUENCY && terms.PAYPERIOD !== 'DAYS')
    throw new Refusal('field', 'FREQUENCY goes only with PAYPERIOD=DAYS');
  return terms;
}

function subscriberByToken({ checkouts }: Account, request: Fields): Buyer {
  const checkout = checkouts.find(required(request, 'TOKEN'));
  if (!checkout) throw paypalRefusal(10410);
  if (checkouts.hasExpired(checkout)) throw paypalRefusal(10411);
  const { terms, state } = checkout;
  if (terms.billing?.type !== 'RecurringPayments')
    throw new Refusal('profileAdd', 'Set did not ask for RecurringPayments');
  if (request.BA_DESC !== terms.billing.description)
    throw new Refusal('profileAdd', "BA_DESC must equal Set's");
  if (!('buyer' in state)) throw paypalRefusal(10485);
  if (state.outcome === 'decline-agreement') throw paypalRefusal(11455);
  if (state.outcome === 'decline') throw paypalRefusal(10417);
  return state.buyer;
}

function subscriberByAgreement(account: Account, request: Fields): Buyer {
  const { entry, buyer } = namedAgreement(account, request);
  if (entry.type !== 'RecurringBilling')
    throw new Refusal('profileAdd', 'the agreement is not for RecurringBilling');
  return buyer;
}

function add(account: Account, request: Fields): Profile {
  const byAgreement = Boolean(request.BAID ?? request.ORIGID);
  if (byAgreement && request.TOKEN)
    throw new Refusal('field', 'send an agreement or TOKEN, not both');
  const terms = changedTerms(account, request);
  const buyer = byAgreement
    ? subscriberByAgreement(account, request)
    : subscriberByToken(account, request);
  const id = newProfileId(byAgreement ? 'RT' : 'I-');
  const profile: Profile = {
    id,
    status: 'ACTIVE',
    terms,
    payments: [],
    buyer,
    description: request.BA_DESC,
    periods: 0,
    failuresAhead: 0,
  };
  account.profiles.add(profile);
  return profile;
}

function change(account: Account, profile: Profile, request: Fields): void {
  const next = writeDate(nextPaymentOf(profile));
  profile.terms = changedTerms(account, request, profile.terms);
  if (!request.START && !request.PAYPERIOD && !request.FREQUENCY) return;
  profile.terms.START = request.START ?? next;
  profile.periods = 0;
}

function describe(profile: Profile): Fields {
  const { status, terms, payments } = profile;
  const term = Number(terms.TERM);
  return present({
    STATUS: status,
    ...terms,
    NEXTPAYMENT: status === 'ACTIVE' ? writeDate(nextPaymentOf(profile)) : undefined,
    PAYMENTSLEFT: term > 0 ? String(Math.max(0, term - payments.length)) : undefined,
    NUMFAILPAYMENTS: String(failuresOf(profile)),
  });
}

function history({ behaviour }: Account, { id, payments }: Profile): Fields {
  if (isRunByPayPal(id) && !behaviour.capabilities.profileHistory)
    throw new Refusal('field', 'PAYMENTHISTORY is not offered for a profile that PayPal runs');
  return Object.fromEntries(
    payments.flatMap(({ pnref, at, paid, amount }, index) =>
      Object.entries({
        PNREF: pnref,
        TRANSTIME: writePaymentTime(at),
        RESULT: paid ? '0' : '12',
        TENDER: 'P',
        AMT: amount,
        TRANSTATE: paid ? '8' : '1',
      }).map(([name, value]) => [`P_${name}${index + 1}`, value]),
    ),
  );
}

function retry({ profiles, ledger }: Account, profile: Profile, request: Fields): Fields {
  const index = Number(required(request, 'PAYMENTNUM')) - 1;
  const failed = profile.payments[index];
  if (!failed || failed.paid)
    throw new Refusal('profileRetry', 'PAYMENTNUM must name a failed payment');
  const { pnref, paid } = (profile.payments[index] = profiles.collect(
    profile,
    failed.amount,
    ledger.now(),
  ));
  return {
    TRXPNREF: pnref,
    TRXRESULT: paid ? '0' : '12',
    TRXRESPMSG: paid ? 'Approved' : 'Declined',
  };
}

function actOn(account: Account, profile: Profile, request: Fields): Fields | undefined {
  const refusal = profile.status === 'PROFILE TERMINATED' && CHANGES.get(request.ACTION);
  if (refusal) throw new Refusal(refusal, 'the subscriber has canceled it');
  switch (request.ACTION) {
    case 'I':
      if (request.PAYMENTHISTORY === 'O')
        return history(account, { ...profile, payments: profile.optionalPayments ?? [] });
      return request.PAYMENTHISTORY === 'Y' ? history(account, profile) : describe(profile);
    case 'P':
      return retry(account, profile, request);
    case 'C':
      if (profile.status === 'DEACTIVATED BY MERCHANT')
        throw new Refusal('profileCancel', 'it is canceled already');
      account.profiles.suspend(profile);
      return undefined;
    case 'M':
      change(account, profile, request);
      // A change revives a profile that the merchant canceled.
      if (profile.status === 'DEACTIVATED BY MERCHANT') profile.status = 'ACTIVE';
      return undefined;
    case 'R':
      required(request, 'START');
      if (profile.status === 'ACTIVE') throw new Refusal('profileReactivate', 'it is active');
      change(account, profile, request);
      profile.status = 'ACTIVE';
      return undefined;
    default:
      throw new Refusal('transactionType', 'ACTION must be A, M, R, C, I or P');
  }
}

function profileOf({ profiles }: Account, request: Fields): Profile {
  const profile = profiles.byId.get(required(request, 'ORIGPROFILEID'));
  if (!profile) throw new Refusal('profileId');
  return profile;
}

/** TRXTYPE=R. Its answers carry an RPREF, and no PNREF. */
export function profileCall(account: Account, request: Fields): Fields {
  account.profiles.runDuePayments();
  const earlier = request.ACTION === 'A' ? undefined : profileOf(account, request);
  const optional = readOptionalAmount(request, earlier);
  const profile = earlier ?? add(account, request);
  return {
    RPREF: newPnref(),
    PROFILEID: profile.id,
    ...(earlier && actOn(account, profile, request)),
    ...(optional && takeOptionalPayment(account, profile, optional)),
  };
}
