import { recordBillingNotification, type BillingRecords } from '../billing/notifications.js';
import { PayflowCheckoutError } from '../errors.js';
import type { LogFields, RawNotification } from '../gateway/gateway.js';
import type { Gateways } from '../gateway/gateways.js';
import type {
  AgreementNotification,
  PaymentNotification,
  ProfileNotification,
  TransactionNotification,
} from '../gateway/notifications.js';
import { addNotice } from '../journal/notice.js';
import type { Log } from '../log.js';
import type { MerchantAccount } from '../merchant-account.js';
import type { UnmatchedStore } from '../store/unmatched-store.js';
import type { Clock } from '../time.js';
import type { Checkout } from './record/checkout.js';
import { noticeOf } from './record/notice-of.js';
import type { CheckoutRepository } from './repository.js';
import { syncCheckout } from './sync.js';

export interface NotificationParts extends BillingRecords {
  checkouts: CheckoutRepository;
  unmatchedNotifications: UnmatchedStore;
  gateways: Gateways;
  log: Log;
  now: Clock;
}

/** A notification that says what happened, and has to be believed: Payflow's IPN. */
type Report = TransactionNotification | AgreementNotification | ProfileNotification;

/** The checkout that holds one of PayPal's ids, or else the one that the message names. */
async function findCheckout(
  { checkouts, gateways }: NotificationParts,
  pprefs: string[],
  checkoutId?: string,
): Promise<Checkout | undefined> {
  const holder = await checkouts.findByAlias(...pprefs);
  if (holder || !checkoutId) return holder;
  const named = await checkouts.find(checkoutId);
  // Money that reached today's account says nothing of a call that was made for another.
  return named && gateways.find(named.origin) && named;
}

/** Stores a report on its record, and returns that record's log fields. Returns nothing if it has none. */
async function record(parts: NotificationParts, report: Report): Promise<LogFields | undefined> {
  if (report.about !== 'transaction') return recordBillingNotification(parts, report, parts.now());
  // A scheduled payment can carry the id of the checkout that began the schedule.
  const canName = report.receiver !== 'unnamed' && !report.profileId;
  const pprefs = [report.ppref, ...report.parents];
  const checkout = await findCheckout(parts, pprefs, canName ? report.checkoutId : undefined);
  if (!checkout) return recordBillingNotification(parts, report, parts.now());
  // An account's IPN also reports its REST payments, which are read from PayPal instead.
  if (checkout.origin.gateway !== 'payflow') return undefined;
  await parts.checkouts.update(checkout, (draft) =>
    addNotice(draft, noticeOf(report, draft, parts.now())),
  );
  return parts.checkouts.logFields(checkout);
}

/** As `record`. A report that arrives before the one that makes its transaction ours is kept until then. */
async function recordInAnyOrder(
  parts: NotificationParts,
  report: Report,
): Promise<LogFields | undefined> {
  const { unmatchedNotifications, now } = parts;
  let logFields = await record(parts, report);
  if (report.about !== 'transaction') return logFields;
  if (!logFields) {
    if (report.parents.length === 0 && report.status !== 'disputed') return undefined;
    await unmatchedNotifications.keep(
      [report.ppref, ...report.parents],
      report.fingerprint,
      JSON.stringify({ news: report }),
      now(),
    );
    // The other message may have been recorded meanwhile.
    logFields = await record(parts, report);
  }
  for (const stored of logFields ? await unmatchedNotifications.naming(report.ppref) : []) {
    const { news: earlier } = JSON.parse(stored) as { news: TransactionNotification };
    await (earlier.ppref === report.ppref ? record : recordInAnyOrder)(parts, earlier);
  }
  return logFields;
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

async function syncNamed(
  parts: NotificationParts,
  notification: PaymentNotification,
): Promise<LogFields | undefined> {
  const checkout = await findCheckout(parts, notification.pprefs, notification.checkoutId);
  if (checkout?.origin.gateway !== 'rest') return undefined;
  await syncCheckout(parts, checkout, notification).catch(askAgain(parts.log));
  return parts.checkouts.logFields(checkout);
}

/**
 * Stores what one message from PayPal leads to. Returns false if PayPal's verification fails, and
 * rejects where PayPal should send the message again.
 */
export async function receiveNotification(
  parts: NotificationParts,
  source: MerchantAccount['gateway'],
  raw: RawNotification,
): Promise<boolean> {
  const { gateways, log } = parts;
  const notifications = await gateways.readerOf(source).readNotifications(raw).catch(askAgain(log));
  for (const notification of notifications ?? []) {
    const isPayment = notification.about === 'payment';
    const ppref = isPayment
      ? notification.pprefs[0]
      : 'ppref' in notification
        ? notification.ppref
        : undefined;
    if (notification.about === 'nothing_of_ours') {
      log.warn({ ppref, cause: notification.cause }, 'notification set aside');
      continue;
    }
    const logFields = await (isPayment
      ? syncNamed(parts, notification)
      : recordInAnyOrder(parts, notification));
    const status = isPayment ? undefined : notification.status;
    if (logFields) log.info({ ...logFields, ppref, status }, 'notification recorded');
    else log.warn({ ppref, cause: 'it is about no record of ours' }, 'notification set aside');
  }
  return notifications !== undefined;
}
