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
