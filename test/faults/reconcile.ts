const STATUS_OF_ENTRY = { completed: 'paid', pending: 'pending' };

const isLive = (entry) => entry.status in STATUS_OF_ENTRY;
const isUnsure = ({ status, pendingReason }) =>
  status === 'processing' || status === 'unknown' || pendingReason === 'unconfirmed';
const heard = ({ delivered }, name) => delivered.filter(({ type }) => type === `checkout.${name}`);

/** Only a 104 can leave the truth out of reach, and then a person must have been called. */
function isLeftToAPerson(account) {
  const { plan, record, charges } = account;
  return Boolean(
    plan?.met104 &&
    (plan.unaided || charges.length === 0) &&
    record?.operations.some((operation) => isUnsure(operation) && operation.attention) &&
    heard(account, 'needs_attention').length > 0,
  );
}

function isRecorded(entry, { record }) {
  return (
    record?.status === STATUS_OF_ENTRY[entry.status] &&
    record.operations.some(({ pnref, ppref }) => pnref === entry.pnref || ppref === entry.ppref)
  );
}

/** Each is asked about everything known of one checkout, and is true of a discrepancy. */
const CHECKS = {
  'double charges': ({ charges }) => charges.length > 1,
  'unrecorded payments': (account) =>
    !isLeftToAPerson(account) && account.charges.some((entry) => !isRecorded(entry, account)),
  'missing events': (account) =>
    account.stored.some(({ id }) => !account.delivered.some((event) => event.id === id)) ||
    (account.record &&
      account.record.status !== 'processing' &&
      heard(account, account.record.status).length === 0),
  'payments on a canceled checkout': ({ plan, record, entries }) =>
    (record?.status === 'canceled' || plan?.toldCanceled) && entries.length > 0,
  'records of payments never made': ({ record, charges }) =>
    ['paid', 'pending'].includes(record?.status) && charges.length === 0,
  'wrong amounts': ({ plan, record, entries, delivered }) =>
    entries.some(({ amount, currency }) => amount !== plan?.amount || currency !== 'USD') ||
    record?.operations.some(({ parentId, amount }) => !parentId && amount !== plan?.cents) ||
    (plan && delivered.some(({ data }) => data.amount !== plan.amount)),
  'false or doubled paid events': (account) =>
    new Set(heard(account, 'paid').map(({ id }) => id)).size >
    account.charges.filter(({ status }) => status === 'completed').length,
  'calls sent under another request id': ({ record }, requestIds) =>
    record?.operations.some(({ customerReference, requestId }) =>
      [...(requestIds.get(customerReference) ?? [])].some((sent) => sent !== requestId),
    ),
  'checkouts lost or left unfinished': (account) =>
    !account.record ||
    account.record.status === 'open' ||
    (account.record.operations.some(isUnsure) && !isLeftToAPerson(account)),
};

/** Compares what the buyers did, the simulator's ledger, our records and the shop's events. */
export async function reconcile(rig, plans, requestIds) {
  const accounts = new Map();
  function accountOf(id) {
    if (!accounts.has(id))
      accounts.set(id, { id, entries: [], charges: [], stored: [], delivered: [] });
    return accounts.get(id);
  }
  for (const plan of plans) accountOf(plan.id).plan = plan;
  for (const record of await rig.checkouts()) accountOf(record.id).record = record;
  for (const event of await rig.select('payflow_events'))
    accountOf(event.record_id).stored.push(event);
  for (const event of rig.delivered) accountOf(event.data.id).delivered.push(event);
  for (const entry of rig.simulator.ledger()) {
    accountOf(entry.custom).entries.push(entry);
    if (isLive(entry)) accountOf(entry.custom).charges.push(entry);
  }

  const all = [...accounts.values()];
  return {
    records: all.flatMap(({ record }) => record ?? []),
    leftToAPerson: all.filter(isLeftToAPerson).length,
    discrepancies: Object.entries(CHECKS).map(([name, check]) => ({
      name,
      found: all.filter((account) => check(account, requestIds)),
    })),
  };
}
