import { agreementKind, type Agreement } from '../../billing/agreements/agreement.js';
import { profileKind } from '../../billing/profiles/kind.js';
import { creationCall, creationOperation, type Profile } from '../../billing/profiles/profile.js';
import type { Call } from '../../gateway/calls.js';
import { newId } from '../../ids.js';
import { planCommit } from '../../journal/commit-plan.js';
import { isInDoubt, queued, type Operation } from '../../journal/operation.js';
import { newRecord } from '../../journal/record.js';
import { totalOf } from '../../orders/order.js';
import { firstPaymentDay } from '../../orders/schedule.js';
import type { Commit } from '../../store/record-store.js';
import { paymentOf } from './balances.js';
import type { Checkout } from './checkout.js';

export const AGREEMENT_OUTCOMES = ['requested', 'accepted', 'missing'] as const;

function acceptedPayment(checkout: Checkout): Operation | undefined {
  const payment = paymentOf(checkout);
  return payment && !isInDoubt(payment) && payment.status !== 'failed' ? payment : undefined;
}

/** A payment can go through without its agreement, because the buyer may decline that part. */
export function agreementStatusOf(checkout: Checkout): (typeof AGREEMENT_OUTCOMES)[number] {
  if (checkout.agreementId ?? checkout.profileId) return 'accepted';
  const payment = acceptedPayment(checkout);
  return payment && !payment.call ? 'missing' : 'requested';
}

/** Stores on the checkout the ids of the agreement and the profile that its payment created. */
export function linkAgreement(draft: Checkout, now: number): void {
  const terms = draft.order.agreement;
  const payment = acceptedPayment(draft);
  if (!terms || !payment) return;
  draft.agreementId ??= payment.agreementId;
  // A profile made from a BAID waits for a pending payment to clear. One made from a token cannot,
  // as the token would expire.
  const isAgreed =
    terms.type === 'RecurringPayments'
      ? draft.agreementAccepted !== false || payment.profileId
      : draft.agreementId && payment.status === 'succeeded';
  if (terms.schedule && isAgreed) draft.profileId ??= newId(profileKind.prefix, now);
}

/**
 * Flags the payment for attention if its agreement's id was lost, or if it failed after its profile
 * was created.
 */
export function watchAgreement(before: Checkout, draft: Checkout): void {
  const payment = paymentOf(draft);
  if (!draft.order.agreement || !payment) return;
  const isMissing = agreementStatusOf(draft) === 'missing';
  const mayBeLost = draft.agreementAccepted !== false && payment.settledBy !== 'answer';
  if (isMissing && mayBeLost && agreementStatusOf(before) !== 'missing')
    payment.attention = 'missing_agreement';
  if (!isMissing && payment.attention === 'missing_agreement') delete payment.attention;
  if (draft.profileId && draft.status === 'failed' && before.status !== 'failed')
    payment.attention = 'unpaid_profile';
}

function profileOf(checkout: Checkout, now: number): Profile | undefined {
  const { agreement, currency, reference } = checkout.order;
  if (!agreement?.schedule) return undefined;
  const { schedule, type, description } = agreement;
  return {
    ...newRecord(profileKind, checkout.origin, now),
    status: 'creating',
    type,
    name: description,
    currency,
    schedule: { ...schedule, start: firstPaymentDay(schedule, now, totalOf(checkout.order) > 0) },
    reference,
    checkoutId: checkout.id,
    agreementId: checkout.agreementId,
    payments: [],
  };
}

export function profileCallOf(checkout: Checkout, now: number): Call | undefined {
  const profile = profileOf(checkout, now);
  return profile && creationCall(profile, checkout.visit?.token);
}

/**
 * Returns the agreement and the profile to create. They are stored in the payment's transaction, so
 * that a crash cannot lose them.
 */
export function relatedRecordsOf(
  before: Checkout | undefined,
  after: Checkout,
  now: number,
): Commit[] {
  const { agreement: terms, currency, reference } = after.order;
  const payment = paymentOf(after);
  if (!terms || !payment) return [];
  const commits = [];

  if (after.agreementId && !before?.agreementId) {
    const agreement: Agreement = {
      ...newRecord(agreementKind, after.origin, now),
      status: 'active',
      baid: after.agreementId,
      pnref: payment.pnref,
      type: terms.type,
      description: terms.description,
      custom: terms.custom,
      currency,
      reference,
      checkoutId: after.id,
      buyer: after.buyer,
    };
    commits.push(planCommit(agreementKind, undefined, agreement, now));
  }

  const profile = after.profileId && !before?.profileId && profileOf(after, now);
  if (profile && after.profileId) {
    profile.id = after.profileId;
    profile.gatewayId = payment.profileId;
    if (!profile.gatewayId)
      profile.operations.push(queued(creationOperation(profile, now, after.visit?.token)));
    commits.push(planCommit(profileKind, undefined, profile, now));
  }
  return commits;
}
