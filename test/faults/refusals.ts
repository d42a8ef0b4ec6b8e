// The checks for doing too little. A server that refused everything would charge nobody twice.
import { isFor, operationsOf } from './books.js';

/** The server reads an approval this often before it gives the buyer up. */
const READS_BEFORE_GIVING_UP = 5;

/** A buyer who approved and came back must have been charged, or refused by PayPal itself. */
export function wasTurnedAway({ plan, record, entries }) {
  if (!plan || (plan.askedToCancel && record?.status === 'canceled')) return false;
  // Whether the goods had run out is for `reconcileStock` to judge.
  const isSoldOut = plan.scarce && record?.failure?.code === 'sold_out';
  const gaveUpReading =
    record?.failure?.code === 'gateway_unavailable' &&
    plan.lost.get + plan.lost.token >= READS_BEFORE_GIVING_UP;
  return plan.approvals.some(({ outcome, cameBack, payments }) => {
    if (!cameBack) return false;
    if (payments.length === 0) return !gaveUpReading && !isSoldOut;
    if (outcome === 'decline' || outcome === 'funding-failure') return false;
    return !entries.some(({ parentPpref }) => !parentPpref) && !plan.neverRan.has(payments.at(-1));
  });
}

const wasTakenUp = ({ answers }) => answers.some(({ id }) => id);

/** A request that ends a hold must wait for the others on it, and nothing draws on a voided one. */
function hadToGiveWay({ requests }, request) {
  const endsHold = request.type === 'void' || request.final;
  const earlier = requests.slice(0, requests.indexOf(request));
  return (
    requests.some(
      (other) => request.raced && other.raced && other !== request && wasTakenUp(other),
    ) ||
    (endsHold &&
      earlier.some(({ type, answers }) => type === 'capture' && answers.at(-1).status === 202))
  );
}

function isExplained(account, request) {
  const { plan } = account;
  const operation = operationsOf(account).find((each) => each.idempotency?.key === request.key);
  if (operation) return plan.neverRan.has(operation.customerReference);
  if (request.answers.some(({ status }) => status !== 409)) return false;
  if (hadToGiveWay(plan, request)) return true;
  // The gateway acts only on its own id. That comes with the answer, and never in a notification.
  const { unnamedTarget, followsUpset } = request;
  return unnamedTarget !== undefined && (plan.unanswered.has(unnamedTarget) || followsUpset);
}

/** The shop asks only for what PayPal allows, so each request must be in the ledger or explained. */
export function wasRefusedNeedlessly(account) {
  return (account.plan?.requests ?? []).some(
    (request) => !account.entries.some(isFor(request)) && !isExplained(account, request),
  );
}

/** A 502 takes at least one lost call. Any other 5xx takes a silent database, and is not noted then. */
export function metNeedlessErrors({ plan }) {
  if (!plan) return false;
  const { errors, lost } = plan;
  // Returns that are under way together wait for one token, and all fail if it is lost.
  const explained = lost.set + lost.get + lost.token * (plan.returnsAtOnce ?? 1);
  return errors.some(({ status }) => status !== 502) || errors.length > explained;
}
