/** The records as the merchant routes show them, which is where the balances are. */
async function listViews(rig) {
  const views = [];
  for (let query = ''; query !== undefined;) {
    const { body } = await rig.admin(`/checkouts?limit=200${query}`);
    views.push(...body.data);
    query = body.nextCursor ? `&cursor=${body.nextCursor}` : undefined;
  }
  return views;
}

/**
 * For each checkout, all that is known of it: the `plan`, our `record`, `view` and `agreements`, the
 * `stored` and `delivered` events, and the simulator's `entries`, `payments`, `cases` and `balance`.
 */
export async function gatherAccounts(rig, plans) {
  const accounts = new Map();
  function accountOf(id) {
    if (!accounts.has(id))
      accounts.set(id, {
        id,
        gateway: rig.gateway,
        cases: [],
        entries: [],
        payments: [],
        agreements: [],
        stored: [],
        delivered: [],
      });
    return accounts.get(id);
  }
  for (const plan of plans) accountOf(plan.id).plan = plan;
  for (const record of await rig.checkouts()) accountOf(record.id).record = record;
  for (const view of await listViews(rig)) accountOf(view.id).view = view;

  const checkoutOfAgreement = new Map();
  for (const row of await rig.select('payflow_agreements')) {
    const { id, baid, checkoutId } = JSON.parse(row.data);
    checkoutOfAgreement.set(id, checkoutId);
    accountOf(checkoutId).agreements.push(baid);
  }
  for (const event of await rig.select('payflow_events'))
    accountOf(checkoutOfAgreement.get(event.record_id) ?? event.record_id).stored.push(event);
  for (const event of rig.delivered)
    accountOf(event.data.checkoutId ?? event.data.id).delivered.push(event);

  const idOfAmount = new Map(plans.map(({ amount, id }) => [amount, id]));
  for (const entry of rig.simulator.ledger()) {
    accountOf(entry.custom).entries.push(entry);
    // By amount, because a repeated charge would make a second checkout.
    if (!entry.parentPpref && entry.status !== 'failed')
      accountOf(idOfAmount.get(entry.amount) ?? entry.custom).payments.push(entry);
  }
  const idOfPayment = new Map(plans.map(({ story, id }) => [story?.ppref, id]));
  for (const each of rig.simulator.disputes())
    accountOf(idOfPayment.get(each.ppref)).cases.push(each);
  for (const account of accounts.values()) account.balance = rig.simulator.balance(account.id);
  return [...accounts.values()];
}
