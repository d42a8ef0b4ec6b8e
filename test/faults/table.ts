const struck =
  (...patterns) =>
  (result) =>
    Object.entries(result.struck)
      .filter(([name]) => patterns.some((pattern) => name.startsWith(pattern)))
      .reduce((sum, [, number]) => sum + number, 0);

const made = (type) => (result) => result.ledger.filter((entry) => entry.type === type).length;

const HEADLINES = [
  'double charges',
  'double captures or refunds',
  'unrecorded payments',
  'unrecorded captures or refunds',
  'wrong balances',
  'wrongly recorded disputes',
  'exports unlike the ledger',
  'missing events',
  'false or doubled events',
  'approved buyers turned away',
  'valid requests refused',
  'payments on a canceled checkout',
  'items oversold',
  'items with units lost or uncounted',
];

const found =
  (isMeant) =>
  ({ discrepancies }) =>
    discrepancies.filter(({ name }) => isMeant(name)).flatMap(({ found }) => found).length;

/** A row's label, how it is read, its emphasis, and the one gateway that has it. */
const ROWS = [
  ['Checkouts', ({ total }) => total],
  ['Captures', made('capture')],
  ['Refunds', made('refund')],
  [
    'Agreement charges',
    ({ records }) => records.filter(({ visit }) => !visit).length,
    '',
    'payflow',
  ],
  ['Buyers told that an item is sold out', struck('sold out')],
  ['Disputes won', struck('disputes won')],
  ['Disputes lost', struck('disputes lost')],
  ['Payments with several cases', struck('payments with several')],
  ['Bank reversals', struck('bank reversals')],
  ['Messages of these that came late or twice', struck('messages late', 'messages repeated')],
  ['Messages of these that never came', struck('messages never')],
  ['Inquiries by hand', struck('by hand: inquire'), '', 'rest'],
  ['Cases closed by hand', struck('by hand: close'), '', 'payflow'],
  ['Gateway calls dropped, delayed or garbled', struck('requests dropped', 'answers', 'calls')],
  ['104s', struck('104s'), '', 'payflow'],
  ['500s, 409s, 429s and unknown shapes', struck('doubtful'), '', 'rest'],
  ['Revocations of every token', struck('revocations'), '', 'rest'],
  ['Returns repeated', struck('returns repeated')],
  ['Cancels raced against returns', struck('cancels raced')],
  ['Merchant requests repeated', struck('merchant requests')],
  ['Of these, cut off by a kill', struck('merchant requests cut off')],
  ['Webhooks failed', struck('webhooks failed')],
  ['Servers killed', struck('servers killed')],
  ['Silences of the database', struck('silences')],
  ['Requests that these failed', struck('requests failed by')],
  ['Calls that moved money and stayed unknown', ({ unknown }) => unknown.movedMoney, '**'],
  ['Calls on a hold that ran and stayed unknown', ({ unknown }) => unknown.changedAHold],
  ['Calls that never ran and stayed unknown', ({ unknown }) => unknown.neverRan],
  ...HEADLINES.map((name) => [
    name[0].toUpperCase() + name.slice(1),
    found((each) => each === name),
    '**',
  ]),
  ['Other discrepancies', found((name) => !HEADLINES.includes(name))],
  ['Seconds', ({ seconds }) => seconds],
];

const TITLES = { postgres: 'PostgreSQL, two servers', sqlite: 'SQLite, one server' };

/** The Markdown table of docs/internals/fault-run.md, with a column for each result. */
export function tableOf(results, gateway) {
  const rows = [
    ['', ...results.map(({ engine }) => TITLES[engine])],
    ...ROWS.filter(([, , , only = gateway]) => only === gateway).map(([label, read, mark = '']) =>
      [label, ...results.map((result) => read(result).toLocaleString('en-US'))].map(
        (cell) => mark + cell + mark,
      ),
    ),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column ? ':' : '').padStart(width, '-'));
  const pad = (cell, column) => cell[column ? 'padStart' : 'padEnd'](widths[column]);
  return rows
    .toSpliced(1, 0, rule)
    .map((row) => `| ${row.map(pad).join(' | ')} |`)
    .join('\n');
}
