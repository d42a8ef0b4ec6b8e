import type { LogFields } from '../gateway/gateway.js';
import {
  LONGEST_DELAY,
  type AgreementNotification,
  type ProfileNotification,
  type TransactionNotification,
  type TransactionStatus,
} from '../gateway/notifications.js';
import { addNotice, unexplained } from '../journal/notice.js';
import type { Repository } from '../journal/repository.js';
import { markCanceled, type Agreement } from './agreements/agreement.js';
import {
  addReportedFailure,
  addReportedPayment,
  contradictsReport,
  type ProfilePayment,
} from './profiles/payments.js';
import type { Profile } from './profiles/profile.js';

export interface BillingRecords {
  agreements: Repository<Agreement>;
  profiles: Repository<Profile>;
}

const PAYMENT_STATUSES: Partial<Record<TransactionStatus, ProfilePayment['status']>> = {
  completed: 'succeeded',
  pending: 'unknown',
  denied: 'failed',
  failed: 'failed',
};

/**
 * PayPal reports our own cancel as "suspended", before our call is answered or days later. Returns
 * true if a notification may be that report.
 */
function mayEchoOurCancel({ operations }: Profile, now: number): boolean {
  return operations.some(
    ({ type, status, createdAt }) =>
      type === 'cancel' && status !== 'failed' && now - createdAt <= LONGEST_DELAY,
  );
}

function applyToProfile(draft: Profile, notification: ProfileNotification, now: number): void {
  const { status, fingerprint, amount } = notification;
  // A repeat of "suspended" must not undo a reactivation.
  if (status === 'created' || draft.heard?.includes(fingerprint)) return;
  (draft.heard ??= []).push(fingerprint);
  if (status === 'other') addNotice(draft, unexplained(notification, now));
  else if (status === 'payment_failed' || status === 'payment_skipped')
    addReportedFailure(
      draft,
      { reportedAs: fingerprint, amount, willBeRetried: status === 'payment_skipped' },
      now,
    );
  else if (status === 'canceled') Object.assign(draft, { status, isTerminated: true });
  else if (mayEchoOurCancel(draft, now)) draft.refreshAt = now;
  else if (draft.status !== 'canceled') draft.status = status;
}

function applyToAgreement(
  draft: Agreement,
  notification: AgreementNotification,
  now: number,
): void {
  if (notification.status === 'canceled') markCanceled(draft);
  else if (notification.status === 'other') addNotice(draft, unexplained(notification, now));
}

/**
 * A transaction that belongs to no checkout may be a scheduled payment, or a refund or reversal of
 * one.
 */
async function recordTransaction(
  { profiles, agreements }: BillingRecords,
  notification: TransactionNotification,
  now: number,
): Promise<LogFields | undefined> {
  const status = PAYMENT_STATUSES[notification.status];
  const profile = await profiles.findByAlias(
    notification.profileId,
    notification.ppref,
    ...notification.parents,
  );
  if (profile) {
    const { ppref, amount, currency } = notification;
    await profiles.update(profile, (draft) => {
      const report = status &&
        currency === draft.currency && { reportedAs: ppref, ppref, status, amount };
      if (report && !contradictsReport(draft, report)) addReportedPayment(draft, report, now);
      else addNotice(draft, unexplained(notification, now));
    });
    return profiles.logFields(profile);
  }
  const agreement = await agreements.findByAlias(
    notification.agreementId,
    notification.ppref,
    ...notification.parents,
  );
  if (!agreement) return undefined;
  // The gateway collects scheduled payments itself, and lists them in the profile's history. Keep
  // their ids here, so that a later dispute or refund can be matched.
  const isScheduled = status && (await profiles.findByAlias(agreement.baid));
  const notice = unexplained(notification, now);
  await agreements.update(agreement, (draft) =>
    addNotice(draft, isScheduled ? { ...notice, state: 'done' } : notice),
  );
  return agreements.logFields(agreement);
}

/**
 * Applies a notification to its agreement or profile. Returns that record's log fields, or
 * undefined if none matches.
 */
export async function recordBillingNotification(
  records: BillingRecords,
  notification: TransactionNotification | AgreementNotification | ProfileNotification,
  now: number,
): Promise<LogFields | undefined> {
  const { agreements, profiles } = records;
  switch (notification.about) {
    case 'transaction':
      return recordTransaction(records, notification, now);
    case 'agreement': {
      const agreement = await agreements.findByAlias(notification.agreementId);
      if (agreement)
        await agreements.update(agreement, (draft) => applyToAgreement(draft, notification, now));
      return agreement && agreements.logFields(agreement);
    }
    case 'profile': {
      const profile = await profiles.findByAlias(notification.profileId);
      if (profile)
        await profiles.update(profile, (draft) => applyToProfile(draft, notification, now));
      return profile && profiles.logFields(profile);
    }
  }
}
