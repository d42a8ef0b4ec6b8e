import { recordBillingNews } from '../billing/notifications.js';
import { PayflowCheckoutError } from '../errors.js';
import type { Subject } from '../gateway/gateway.js';
import type { AgreementNews, ProfileNews, TransactionNews } from '../gateway/notifications.js';
import { addNotice, unexplained, type Notice } from '../journal/notice.js';
import { parseAmount, type Currency } from '../money.js';
import type { Context } from './context.js';
import type { Checkout } from './record/checkout.js';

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

function readSigned(text: string | undefined, currency: Currency): number | undefined {
  if (text === undefined) return undefined;
  try {
    return text.startsWith('-')
      ? -parseAmount(text.slice(1), currency)
      : parseAmount(text, currency);
  } catch {
    return undefined;
  }
}

function noticeOf(news: TransactionNews, { order, operations }: Checkout, now: number): Notice {
  const { status, ppref, parents, pendingReason, endsHold, dispute, invoiceNumber, agreementId } =
    news;
  const amount =
    news.currency === order.currency ? readSigned(news.amount, order.currency) : undefined;
  const needsNoAmount = status === 'disputed' || status === 'dispute_closed';
  if (status === 'other' || (amount === undefined && !needsNoAmount)) return unexplained(news, now);
  return {
    status,
    ppref,
    // A payment may name a parent of which we never heard, such as a renewal made at PayPal.
    parentPpref: parents.find((id) => operations.some((each) => each.ppref === id)) ?? parents[0],
    amount: amount ?? 0,
    fee: readSigned(news.fee, order.currency),
    pendingReason,
    endsHold,
    dispute,
    agreementId,
    invoiceNumber,
    summary: news.summary,
    operationsBefore: operations.length,
    receiverChecked: news.receiver === 'ours',
    receivedAt: now,
    state: 'waiting',
  };
}

/** Names the record that the message is about, if it is about one. */
async function record(
  context: Context,
  news: TransactionNews | AgreementNews | ProfileNews,
): Promise<Subject | undefined> {
  const checkout = news.about === 'transaction' && (await findCheckout(context, news));
  if (!checkout) return recordBillingNews(context, news);
  await context.checkouts.update(checkout, (draft) =>
    addNotice(draft, noticeOf(news, draft, context.now())),
  );
  return context.checkouts.logFields(checkout);
}

/** As `record`, and keeps or takes up the messages that came before the one that explains them. */
async function recordInAnyOrder(
  context: Context,
  news: TransactionNews | AgreementNews | ProfileNews,
): Promise<Subject | undefined> {
  const { strays, now } = context;
  let subject = await record(context, news);
  if (news.about !== 'transaction') return subject;
  if (!subject) {
    if (news.parents.length === 0 && news.status !== 'disputed') return undefined;
    await strays.keep([news.ppref, ...news.parents], news.fingerprint, JSON.stringify(news), now());
    // The other message may have been recorded meanwhile.
    subject = await record(context, news);
  }
  for (const stray of subject ? await strays.naming(news.ppref) : []) {
    const earlier = JSON.parse(stray) as TransactionNews;
    if (earlier.ppref === news.ppref) await record(context, earlier);
    else await recordInAnyOrder(context, earlier);
  }
  return subject;
}

/**
 * Takes one notification. It rejects where PayPal should send the message again, and resolves with
 * whether PayPal owns to it, once it is stored or known to be about nothing of ours.
 */
export async function receiveNotification(context: Context, body: Uint8Array): Promise<boolean> {
  const { logins, log } = context;
  const news = await logins.current.readNotification(body).catch((err: unknown) => {
    log.warn({ err }, 'could not verify a notification');
    throw new PayflowCheckoutError(
      'unavailable',
      'PayPal could not be asked to verify this message',
    );
  });
  if (!news) return false;
  const ppref = 'ppref' in news ? news.ppref : undefined;
  if (news.about === 'nothing_of_ours') {
    log.warn({ ppref, cause: news.cause }, 'notification set aside');
    return true;
  }
  const subject = await recordInAnyOrder(context, news);
  if (subject) log.info({ ...subject, ppref, status: news.status }, 'notification recorded');
  else log.warn({ ppref, cause: 'it is about no record of ours' }, 'notification set aside');
  return true;
}
