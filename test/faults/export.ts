// Holds the export to the simulator's ledger, transaction by transaction.
import { parse } from 'csv-parse/sync';
import { feeOf } from '../../packages/simulator/src/paypal/ledger.js';
import { isUnlisted } from './books.js';
import { centsOf } from './plan.js';

const SIGNS = { sale: 1, capture: 1, refund: -1, reversal: -1 };

const sum = (rows, field) => rows.reduce((total, row) => total + row[field], 0);

/** Gives each account its `rows` of the export. */
export async function addExport(rig, accounts) {
  const { status, text } = await rig.send('/admin/export.csv', { headers: rig.authorization });
  if (status !== 200) throw new Error(`The export was refused: ${status} ${text}`);
  const byId = new Map(
    accounts.map((account) => [account.id, Object.assign(account, { rows: [] })]),
  );
  for (const { record_id, type, paypal_id, gross, fee } of parse(text, {
    bom: true,
    columns: true,
  }))
    byId
      .get(record_id)
      .rows.push({ type, ppref: paypal_id, gross: centsOf(gross), fee: centsOf(fee) });
}

/** What stands of each transaction once its rows are added up, under the type of the last to move it so. */
function standingIn(rows) {
  return [...new Set(rows.map(({ ppref }) => ppref))].flatMap((ppref) => {
    const own = rows.filter((row) => row.ppref === ppref);
    const [gross, fee] = [sum(own, 'gross'), sum(own, 'fee')];
    const type = own.findLast((row) => row.gross * gross > 0)?.type;
    return gross === 0 && fee === 0 ? [] : { type, ppref, gross, fee };
  });
}

function rowFor(entry) {
  const { type, chargeback, ppref, amount } = entry;
  const reversal = chargeback ? 'chargeback' : 'hold';
  return {
    entry,
    type: type === 'reversal' ? reversal : type,
    ppref,
    gross: SIGNS[type] * centsOf(amount),
    fee: -SIGNS[type] * centsOf(feeOf(entry)),
  };
}

export function hasWrongExport(account) {
  const { entries, rows, gateway, plan } = account;
  const exported = standingIn(rows);
  const wanted = entries
    .filter(({ type, status }) => type in SIGNS && status === 'completed')
    .map(rowFor);
  const fits = (row, { entry, type, ppref, gross, fee }) =>
    row.ppref === ppref &&
    row.type === type &&
    row.gross === gross &&
    (row.fee === fee || (row.fee === 0 && !gateway.tellsFee(entry, plan)));
  const missing = wanted.filter((each) => !exported.some((row) => fits(row, each)));
  const extra = exported.filter((row) => !wanted.some((each) => fits(row, each)));
  // Of a reversal that nothing names, only the amount can be known.
  return (
    missing.some(({ entry }) => !isUnlisted(account, entry)) ||
    extra.some(({ ppref, type, fee }) => ppref || type === 'refund' || fee !== 0) ||
    sum(missing, 'gross') !== sum(extra, 'gross')
  );
}
