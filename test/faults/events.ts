import { countEntries, entryOf, heard, operationsOf } from './books.js';
import { centsOf } from './plan.js';

const once = (isTrue) => (isTrue ? 1 : 0);
const has = ({ entries }, ...types) => entries.some(({ type }) => types.includes(type));

/** These endings are final, and each tells the shop that nothing was taken. */
const endedAs = (status) => (account) =>
  once(account.record?.status === status && account.payments.length === 0);

/** In REST's pending shape, one entry is first a case's hold and then its chargeback. */
const holdsCompleted = ({ gateway, plan, entries }) =>
  gateway.showsDisputes && plan?.story?.restDisputes === 'pending'
    ? plan.story.cases.filter(
        ({ caseId, isHeld }) =>
          isHeld && entries.some((entry) => entry.caseId === caseId && entry.chargeback),
      ).length
    : 0;

const messagesOf = ({ plan }, wanted) =>
  plan?.story?.messages.filter(({ kind }) => kind === wanted).length ?? 0;

/** On Payflow, a release reads as a win until the message of the loss comes. */
const winsOverturned = (account) =>
  Math.min(
    messagesOf(account, 'release'),
    account.cases.filter(({ status }) => status === 'lost').length,
  );

/** On Payflow, a message that names no case can be put down to the wrong one until others come. */
function casesMistaken(account) {
  const messages = account.plan?.story?.messages ?? [];
  const isUndone = messages.some(({ kind, caseId }) => kind === 'release' && !caseId);
  return messagesOf(account, 'chargeback') * Math.max(0, account.cases.length - 1) + once(isUndone);
}

/** A person is rightly called while money has moved and the message that explains it is missing. */
function gapsIn(account) {
  const { story } = account.plan;
  if (!account.gateway.showsDisputes) return messagesOf(account, 'release');
  return once(story?.restDisputes === 'reversed' && story.reversal);
}

/** How many events of each type the record and the ledger bear out. Of any other type, none. */
const MOST = {
  'checkout.paid': (account) => once(countEntries(account, 'completed', 'sale', 'capture')),
  'checkout.authorized': (account) => once(has(account, 'authorization')),
  'checkout.pending': (account) =>
    account.plan?.approvals.some(({ outcome }) => outcome === 'echeck') || account.plan?.met104.size
      ? account.entries.filter(({ type }) => ['sale', 'authorization', 'capture'].includes(type))
          .length
      : 0,
  'checkout.failed': endedAs('failed'),
  'checkout.canceled': (account) =>
    once(account.plan?.askedToCancel && endedAs('canceled')(account)),
  'checkout.expired': endedAs('expired'),
  'checkout.captured': (account) => countEntries(account, 'completed', 'capture'),
  'checkout.voided': (account) => once(has(account, 'void') && !centsOf(account.balance.captured)),
  'checkout.refunded': ({ balance: { captured, refunded } }) =>
    once(centsOf(captured) > 0 && refunded === captured),
  'checkout.partially_refunded': (account) =>
    countEntries(account, 'completed', 'refund') - heard(account, 'checkout.refunded'),
  'checkout.disputed': (account) => account.cases.length + casesMistaken(account),
  'checkout.dispute_closed': (account) =>
    account.cases.length + winsOverturned(account) + 2 * casesMistaken(account),
  'checkout.reversed': (account) =>
    countEntries(account, 'completed', 'reversal') +
    countEntries(account, 'canceled', 'reversal') +
    holdsCompleted(account),
  'checkout.reversal_canceled': (account) => countEntries(account, 'canceled', 'reversal'),
  'checkout.operation_failed': (account) =>
    operationsOf(account).filter(
      (each) =>
        each.parentId &&
        each.requestId &&
        each.status === 'failed' &&
        entryOf(account, each)?.status !== 'completed',
    ).length,
  // One for an outcome that is unknown, and one for the agreement that was lost with it.
  'checkout.needs_attention': (account) => {
    const { plan } = account;
    if (!plan) return 0;
    return 2 * plan.met104.size + (plan.unaided ? plan.refusedAgain.size : 0) + gapsIn(account);
  },
  'agreement.created': ({ entries }) => once(entries.some(({ token, baid }) => token && baid)),
};

/** An event that is named for a status must carry a record in that status. */
const STATUSES = [
  'paid',
  'authorized',
  'pending',
  'failed',
  'canceled',
  'expired',
  'voided',
  'refunded',
  'reversed',
];
const beliesItsName = ({ type, data }) =>
  STATUSES.some((status) => type === `checkout.${status}` && data.status !== status);

export function hasFalseEvent(account) {
  return account.delivered.some(
    (event) =>
      beliesItsName(event) || heard(account, event.type) > (MOST[event.type]?.(account) ?? 0),
  );
}

export function lacksEvent(account) {
  const { record, stored, delivered, agreements } = account;
  const done = (type) =>
    operationsOf(account).filter((each) => each.type === type && each.status === 'succeeded');
  // No money comes back where one reading of PayPal finds a hold gone and as much reversed anew.
  const isReplaced = (hold, index, all) =>
    account.gateway.showsDisputes &&
    all.slice(index + 1).some(({ type, amount }) => type === 'reversal' && amount >= hold.amount);
  const released = operationsOf(account).filter(
    (each, ...place) =>
      each.status === 'failed' &&
      entryOf(account, each)?.status === 'canceled' &&
      !isReplaced(each, ...place),
  );
  return (
    stored.some(({ id }) => !delivered.some((event) => event.id === id)) ||
    (record && record.status !== 'processing' && !heard(account, `checkout.${record.status}`)) ||
    heard(account, 'checkout.captured') < done('capture').length ||
    heard(account, 'checkout.partially_refunded', 'checkout.refunded') < done('refund').length ||
    heard(account, 'checkout.reversal_canceled') < released.length ||
    heard(account, 'agreement.created') < agreements.length
  );
}
