import type { Subject } from '../gateway/gateway.js';
import type {
  AgreementNews,
  ProfileNews,
  TransactionNews,
  TransactionStatus,
} from '../gateway/notifications.js';
import { addNotice, unexplained } from '../journal/notice.js';
import { markCanceled, type Agreement } from './agreements/agreement.js';
import type { BillingContext } from './context.js';
import {
  addReportedFailure,
  addReportedPayment,
  type ProfilePayment,
} from './profiles/payments.js';
import type { Profile } from './profiles/profile.js';

const PAYMENT_STATUSES: Partial<Record<TransactionStatus, ProfilePayment['status']>> = {
  completed: 'succeeded',
  pending: 'unknown',
  denied: 'failed',
  failed: 'failed',
};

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
  // Our own cancel only suspends a profile that PayPal runs, and PayPal then says so.
  else if (draft.status !== 'canceled') draft.status = status;
}

function applyToAgreement(draft: Agreement, news: AgreementNews, now: number): void {
  if (news.status === 'canceled') markCanceled(draft);
  else if (news.status === 'other') addNotice(draft, unexplained(news, now));
}

async function findProfile(
  { profiles }: BillingContext,
  news: TransactionNews,
): Promise<Profile | undefined> {
  for (const id of [news.profileId, news.ppref, ...news.parents]) {
    const profile = id && (await profiles.findByAlias(id));
    if (profile) return profile;
  }
  return undefined;
}

/** A transaction that belongs to no checkout may be a scheduled payment, or the undoing of one. */
async function recordTransaction(
  context: BillingContext,
  news: TransactionNews,
): Promise<Subject | undefined> {
  const { profiles, agreements, now } = context;
  const status = PAYMENT_STATUSES[news.status];
  const profile = await findProfile(context, news);
  if (profile) {
    const { ppref, amount, currency } = news;
    await profiles.update(profile, (draft) => {
      if (status && currency === draft.currency)
        addReportedPayment(draft, { reportedAs: ppref, ppref, status, amount }, now());
      else addNotice(draft, unexplained(news, now()));
    });
    return profiles.logFields(profile);
  }
  const agreement = news.agreementId && (await agreements.findByAlias(news.agreementId));
  if (!agreement) return undefined;
  // The gateway takes these payments itself, and lists them in the profile's history.
  const isScheduled = status && agreement.type === 'RecurringBilling';
  if (!isScheduled)
    await agreements.update(agreement, (draft) => addNotice(draft, unexplained(news, now())));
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
