// Questions about one account, as `gatherAccounts` makes it, that several checks ask.
import { messagesThatWere } from './messages.js';

export const isUnsure = ({ status, pendingReason }) =>
  status === 'processing' || status === 'unknown' || pendingReason === 'unconfirmed';

export const operationsOf = ({ record }) => record?.operations ?? [];

/** What was made at PayPal has no request id, and goes by PayPal's own. */
export const isEntryOf = (operation, entry) =>
  entry.requestId ? entry.requestId === operation.requestId : entry.ppref === operation.ppref;

export const entryOf = ({ entries }, operation) =>
  entries.find((entry) => isEntryOf(operation, entry));

export const countEntries = ({ entries }, status, ...types) =>
  entries.filter((entry) => types.includes(entry.type) && entry.status === status).length;

/** How many different events of these types the shop acknowledged. */
export const heard = ({ delivered }, ...types) =>
  new Set(delivered.filter(({ type }) => types.includes(type)).map(({ id }) => id)).size;

/** No two of a checkout's requests share both a type and an amount. */
export const isFor = (request) => (entry) =>
  entry.type === request.type &&
  entry.requestId !== undefined &&
  (request.type === 'void' || entry.amount === request.amount);

/** A reversal that no order lists, and whose own message never came, so that nothing gave its id. */
export const isUnlisted = ({ plan, gateway }, { type, ppref }) =>
  type === 'reversal' &&
  gateway.showsDisputes &&
  plan.story.restDisputes === 'reversed' &&
  messagesThatWere('never sent', plan).some((message) => message.ppref === ppref);

/** A 104 is replayed for good. So is a refusal on REST, which only a read of the order confirms. */
function isOutOfReach(account, operation) {
  const { plan } = account;
  const ran = entryOf(account, operation);
  if (plan?.met104.has(operation.customerReference)) return plan.unaided || !ran;
  return plan?.refusedAgain.has(operation.requestId) && plan.unaided && !ran;
}

/** Where the truth is out of reach, a person must have been called. */
export function isLeftToAPerson(account, operation) {
  return Boolean(
    isUnsure(operation) &&
    isOutOfReach(account, operation) &&
    operation.attention &&
    heard(account, 'checkout.needs_attention') > 0,
  );
}
