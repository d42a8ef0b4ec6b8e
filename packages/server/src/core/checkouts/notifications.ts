import { recordBillingNotification, type BillingRecords } from '../billing/notifications.js';
import { PayflowCheckoutError } from '../errors.js';
import type { LogFields, RawNotification } from '../gateway/gateway.js';
import type { Gateways } from '../gateway/gateways.js';
import type {
  AgreementNotification,
  ProfileNotification,
  TransactionNotification,
} from '../gateway/notifications.js';
import { addNotice } from '../journal/notice.js';
import type { Log } from '../log.js';
import type { MerchantAccount } from '../merchant-account.js';
import type { UnmatchedStore } from '../store/unmatched-store.js';
import type { Clock } from '../time.js';
import { notFailed } from './record/balances.js';
import type { Checkout } from './record/checkout.js';
import { noticeOf } from './record/notice-of.js';
import type { CheckoutRepository } from './repository.js';

export interface NotificationParts extends BillingRecords {
  checkouts: CheckoutRepository;
  unmatchedNotifications: UnmatchedStore;
  gateways: Gateways;
  log: Log;
  now: Clock;
}

/** The checkout that holds one of the message's ids, or else the one that it names. */
async function findCheckout(
  { checkouts, gateways }: NotificationParts,
  notification: TransactionNotification,
): Promise<Checkout | undefined> {
  const holder = await checkouts.findByAlias(notification.ppref, ...notification.parents);
  if (holder) return holder;
  // A scheduled payment can carry the id of the checkout that began the schedule.
  if (!notification.checkoutId || notification.receiver === 'unnamed' || notification.profileId)
    return undefined;
  const named = await checkouts.find(notification.checkoutId);
  // Money that reached today's account says nothing of a call that was made for another.
  return named && gateways.find(named.origin) && named;
}

/** Names the record that the message is about, if it is about one. */
async function record(
  parts: NotificationParts,
  source: MerchantAccount['gateway'],
  notification: TransactionNotification | AgreementNotification | ProfileNotification,
): Promise<LogFields | undefined> {
  const checkout =
    notification.about === 'transaction' && (await findCheckout(parts, notification));
  if (!checkout) return recordBillingNotification(parts, notification, parts.now());
  // An account's IPN also reports its REST payments, in other words. One source keeps the record straight.
  if (checkout.origin.gateway !== source) return undefined;
  await parts.checkouts.update(checkout, (draft) =>
    addNotice(draft, noticeOf(notification, draft, parts.now())),
  );
  return parts.checkouts.logFields(checkout);
}

/** As `record`, and keeps or takes up the messages that came before the one that explains them. */
async function recordInAnyOrder(
  parts: NotificationParts,
  source: MerchantAccount['gateway'],
  notification: TransactionNotification | AgreementNotification | ProfileNotification,
): Promise<LogFields | undefined> {
  const { unmatchedNotifications, now } = parts;
  let subject = await record(parts, source, notification);
  if (notification.about !== 'transaction') return subject;
  if (!subject) {
    if (notification.parents.length === 0 && notification.status !== 'disputed') return undefined;
    await unmatchedNotifications.keep(
      [notification.ppref, ...notification.parents],
      notification.fingerprint,
      JSON.stringify({ source, news: notification }),
      now(),
    );
    // The other message may have been recorded meanwhile.
    subject = await record(parts, source, notification);
  }
  for (const stored of subject ? await unmatchedNotifications.naming(notification.ppref) : []) {
    const earlier = JSON.parse(stored) as {
      source: MerchantAccount['gateway'];
      news: TransactionNotification;
    };
    const retry = earlier.news.ppref === notification.ppref ? record : recordInAnyOrder;
    await retry(parts, earlier.source, earlier.news);
  }
  return subject;
}

/**
 * Asks whether the checkout's reversals still stand. It follows the storing of each message, so that
 * a hold and the end of its case may come in any order, or at once.
 */
async function recordReleases(
  parts: NotificationParts,
  notification: TransactionNotification,
): Promise<void> {
  const checkout = await findCheckout(parts, notification);
  const gateway = checkout && parts.gateways.find(checkout.origin);
  if (!checkout || !gateway?.readRelease) return;
  for (const { ppref } of notFailed(checkout, 'reversal')) {
    const release = ppref && (await gateway.readRelease(ppref).catch(askAgain(parts.log)));
    if (release) await record(parts, checkout.origin.gateway, release);
  }
}

/** Turns a failure to reach PayPal into the answer that has it send the message again. */
function askAgain(log: Log): (err: unknown) => never {
  return (err) => {
    if (err instanceof PayflowCheckoutError) throw err;
    log.warn({ err }, 'could not verify a notification');
    throw new PayflowCheckoutError(
      'unavailable',
      'PayPal could not be asked to verify this message',
    );
  };
}

/**
 * Takes one notification. It rejects where PayPal should send the message again, and resolves with
 * whether PayPal owns to it, once it is stored or known to be about nothing of ours.
 */
export async function receiveNotification(
  parts: NotificationParts,
  source: MerchantAccount['gateway'],
  delivery: RawNotification,
): Promise<boolean> {
  const { gateways, log } = parts;
  const notifications = await gateways
    .readerOf(source)
    .readNotifications(delivery)
    .catch(askAgain(parts.log));
  for (const notification of notifications ?? []) {
    const ppref = 'ppref' in notification ? notification.ppref : undefined;
    if (notification.about === 'nothing_of_ours') {
      log.warn({ ppref, cause: notification.cause }, 'notification set aside');
      continue;
    }
    const subject = await recordInAnyOrder(parts, source, notification);
    if (subject)
      log.info({ ...subject, ppref, status: notification.status }, 'notification recorded');
    else log.warn({ ppref, cause: 'it is about no record of ours' }, 'notification set aside');
  }
  // After the rest, so that a read that fails keeps no news from the record.
  const last = source === 'rest' ? notifications?.at(-1) : undefined;
  if (last?.about === 'transaction') await recordReleases(parts, last);
  return notifications !== undefined;
}
