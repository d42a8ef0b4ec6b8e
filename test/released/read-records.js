import { text } from 'node:stream/consumers';

async function everyPage(resource, query) {
  const { data, nextCursor } = await resource.list({ limit: 20, ...query });
  return nextCursor
    ? [...data, ...(await everyPage(resource, { ...query, cursor: nextCursor }))]
    : data;
}

/** Every record and event as the merchant's API shows it, in plain JSON. */
export async function readRecords(payflow) {
  const records = {};
  for (const name of ['checkouts', 'agreements', 'profiles', 'events'])
    records[name] = await everyPage(payflow[name]);
  return JSON.parse(JSON.stringify(records));
}

/** The books and the stock. */
export async function readReports({ reports }) {
  return {
    csv: await text(reports.export()),
    takings: await reports.takings(),
    stock: await reports.stock(),
  };
}

/** The ids that the desk's lists find, by the columns that came with format 2. */
export async function searchOrders(payflow, { checkouts }) {
  const queries = [
    { disputed: true },
    { toShip: true },
    { abandoned: true },
    { holdEndsBefore: '2100-01-01' },
    { search: 'zoe@example.com' },
    ...checkouts.map(({ invoiceNumber }) => ({ search: invoiceNumber })),
  ];
  const found = {};
  for (const query of queries)
    found[JSON.stringify(query)] = (await everyPage(payflow.checkouts, query)).map(({ id }) => id);
  return found;
}

/** The ids that each search finds. These use the columns and keys beside the records. */
export async function searchRecords(payflow, { checkouts }) {
  const found = {};
  const search = async (name, query) => {
    const records = await everyPage(payflow[name], query);
    found[`${name} ${JSON.stringify(query)}`] = records.map(({ id }) => id);
  };
  for (const status of new Set(checkouts.map(({ status }) => status)))
    await search('checkouts', { status });
  await search('checkouts', { reference: 'A-1001' });
  await search('checkouts', { needsAttention: true });
  await search('agreements', { status: 'canceled' });
  await search('profiles', { status: 'active' });
  await search('events', { delivery: 'pending' });
  await search('events', { type: 'checkout.reversed' });
  for (const { ppref } of checkouts.flatMap(({ operations }) => operations))
    if (ppref) found[ppref] = [(await payflow.checkouts.get(ppref)).id];
  for (const { agreementId } of checkouts)
    if (agreementId) found[agreementId] = [(await payflow.agreements.get(agreementId)).id];
  return found;
}
