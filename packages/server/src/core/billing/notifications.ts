import type { Subject } from '../gateway/gateway.js';
import {
  LONGEST_DELAY,
  type AgreementNews,
  type ProfileNews,
  type TransactionNews,
  type TransactionStatus,
} from '../gateway/notifications.js';
import { addNotice, unexplained } from '../journal/notice.js';
import { markCanceled, type Agreement } from './agreements/agreement.js';
import type { BillingContext } from './context.js';
import {
  addReportedFailure,
  addReportedPayment,
  contradictsReport,
  type ProfilePayment,
} from './profiles/payments.js';
import type { Profile } from './profiles/profile.js';

const PAYMENT_STATUSES: Partial<Record<TransactionStatus, ProfilePayment['status']>> = {
  completed: 'succeeded',
  pending: 'unknown',
  denied: 'failed',
  failed: 'failed',
};

/** Our own cancel only suspends a profile that PayPal runs. PayPal says so, before our answer or days later. */
function mayEchoOurCancel({ operations }: Profile, now: number): boolean {
  return operations.some(
    ({ type, status, createdAt }) =>
      type === 'cancel' && status !== 'failed' && now - createdAt <= LONGEST_DELAY,
  );
}

function applyToProfile(draft: Profile, news: ProfileNews, now: number): void {
  const { status, fingerprint, amount } = news;
  // A repeat of "suspended" must not undo a reactivation.
  if (status === 'created' || draft.heard?.includes(fingerprint)) return;
  (draft.heard ??= []).push(fingerprint);
  if (status === 'other') addNotice(draft, unexplained(news, now));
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

function applyToAgreement(draft: Agreement, news: AgreementNews, now: number): void {
  if (news.status === 'canceled') markCanceled(draft);
  else if (news.status === 'other') addNotice(draft, unexplained(news, now));
}

/** A transaction that belongs to no checkout may be a scheduled payment, or the undoing of one. */
async function recordTransaction(
  context: BillingContext,
  news: TransactionNews,
): Promise<Subject | undefined> {
  const { profiles, agreements, now } = context;
  const status = PAYMENT_STATUSES[news.status];
  const profile = await profiles.findByAlias(news.profileId, news.ppref, ...news.parents);
  if (profile) {
    const { ppref, amount, currency } = news;
    await profiles.update(profile, (draft) => {
      const report = status &&
        currency === draft.currency && { reportedAs: ppref, ppref, status, amount };
      if (report && !contradictsReport(draft, report)) addReportedPayment(draft, report, now());
      else addNotice(draft, unexplained(news, now()));
    });
    return profiles.logFields(profile);
  }
  const agreement = await agreements.findByAlias(news.agreementId, news.ppref, ...news.parents);
  if (!agreement) return undefined;
  // The gateway takes these payments itself, and lists them in the profile's history. Their ids are
  // kept here, so that a later dispute or refund finds its way.
  const isScheduled = status && (await profiles.findByAlias(agreement.baid));
  const notice = unexplained(news, now());
  await agreements.update(agreement, (draft) =>
    addNotice(draft, isScheduled ? { ...notice, state: 'done' } : notice),
  );
  return agreements.logFields(agreement);
}

/** Records news on the agreement or the profile that it is about, and names that record. */
export async function recordBillingNews(
  context: BillingContext,
  news: TransactionNews | AgreementNews | ProfileNews,
): Promise<Subject | undefined> {
  const { agreements, profiles, now } = context;
  switch (news.about) {
    case 'transaction':
      return recordTransaction(context, news);
    case 'agreement': {
      const agreement = await agreements.findByAlias(news.agreementId);
      if (agreement)
        await agreements.update(agreement, (draft) => applyToAgreement(draft, news, now()));
      return agreement && agreements.logFields(agreement);
    }
    case 'profile': {
      const profile = await profiles.findByAlias(news.profileId);
      if (profile) await profiles.update(profile, (draft) => applyToProfile(draft, news, now()));
      return profile && profiles.logFields(profile);
    }
  }
}
