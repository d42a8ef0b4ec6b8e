import { recordBillingNews } from '../billing/notifications.js';
import { PayflowCheckoutError } from '../errors.js';
import type { Delivery, Subject } from '../gateway/gateway.js';
import type { AgreementNews, ProfileNews, TransactionNews } from '../gateway/notifications.js';
import { addNotice } from '../journal/notice.js';
import type { Origin } from '../merchant-account.js';
import type { Context } from './context.js';
import { standing } from './record/balances.js';
import type { Checkout } from './record/checkout.js';
import { noticeOf } from './record/news.js';

/** The checkout that holds one of the message's ids, or else the one that it names. */
async function findCheckout(
  { checkouts, logins }: Context,
  news: TransactionNews,
): Promise<Checkout | undefined> {
  const holder = await checkouts.findByAlias(news.ppref, ...news.parents);
  if (holder) return holder;
  // A scheduled payment can carry the id of the checkout that began the schedule.
  if (!news.checkoutId || news.receiver === 'unnamed' || news.profileId) return undefined;
  const named = await checkouts.find(news.checkoutId);
  // Money that reached today's account says nothing of a call that was made for another.
  return named && logins.find(named.origin) && named;
}

/** Names the record that the message is about, if it is about one. */
async function record(
  context: Context,
  source: Origin['gateway'],
  news: TransactionNews | AgreementNews | ProfileNews,
): Promise<Subject | undefined> {
  const checkout = news.about === 'transaction' && (await findCheckout(context, news));
  if (!checkout) return recordBillingNews(context, news);
  // An account's IPN also reports its REST payments, in other words. One source keeps the record straight.
  if (checkout.origin.gateway !== source) return undefined;
  await context.checkouts.update(checkout, (draft) =>
    addNotice(draft, noticeOf(news, draft, context.now())),
  );
  return context.checkouts.logFields(checkout);
}

/** As `record`, and keeps or takes up the messages that came before the one that explains them. */
async function recordInAnyOrder(
  context: Context,
  source: Origin['gateway'],
  news: TransactionNews | AgreementNews | ProfileNews,
): Promise<Subject | undefined> {
  const { strays, now } = context;
  let subject = await record(context, source, news);
  if (news.about !== 'transaction') return subject;
  if (!subject) {
    if (news.parents.length === 0 && news.status !== 'disputed') return undefined;
    await strays.keep(
      [news.ppref, ...news.parents],
      news.fingerprint,
      JSON.stringify({ source, news }),
      now(),
    );
    // The other message may have been recorded meanwhile.
    subject = await record(context, source, news);
  }
  for (const stray of subject ? await strays.naming(news.ppref) : []) {
    const earlier = JSON.parse(stray) as { source: Origin['gateway']; news: TransactionNews };
    const retry = earlier.news.ppref === news.ppref ? record : recordInAnyOrder;
    await retry(context, earlier.source, earlier.news);
  }
  return subject;
}

/**
 * Asks whether the checkout's reversals still stand. It follows the storing of each message, so that
 * a hold and the end of its case may come in any order, or at once.
 */
async function recordReleases(context: Context, news: TransactionNews): Promise<void> {
  const checkout = await findCheckout(context, news);
  const gateway = checkout && context.logins.find(checkout.origin);
  if (!checkout || !gateway?.readRelease) return;
  for (const { ppref } of standing(checkout, 'reversal')) {
    const release = ppref && (await gateway.readRelease(ppref).catch(askAgain(context)));
    if (release) await record(context, checkout.origin.gateway, release);
  }
}

/** Turns a failure to reach PayPal into the answer that has it send the message again. */
function askAgain({ log }: Context): (err: unknown) => never {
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
  context: Context,
  source: Origin['gateway'],
  delivery: Delivery,
): Promise<boolean> {
  const { logins, log } = context;
  const notifications = await logins
    .readerOf(source)
    .readNotifications(delivery)
    .catch(askAgain(context));
  for (const news of notifications ?? []) {
    const ppref = 'ppref' in news ? news.ppref : undefined;
    if (news.about === 'nothing_of_ours') {
      log.warn({ ppref, cause: news.cause }, 'notification set aside');
      continue;
    }
    const subject = await recordInAnyOrder(context, source, news);
    if (subject) log.info({ ...subject, ppref, status: news.status }, 'notification recorded');
    else log.warn({ ppref, cause: 'it is about no record of ours' }, 'notification set aside');
  }
  // After the rest, so that a read that fails keeps no news from the record.
  const last = source === 'rest' ? notifications?.at(-1) : undefined;
  if (last?.about === 'transaction') await recordReleases(context, last);
  return notifications !== undefined;
}
