import type { Command } from 'commander';
import { CHECKOUT_STATUSES } from '../../core/checkouts/record/transitions.js';
import type { CheckoutsApi as Api } from '../../core/merchant/checkouts.js';
import { EXIT } from '../exit-codes.js';
import { FILTERS, KEY, RESOLUTION, declare, type Fields, type Query } from './declare.js';
import { reportPage, reportRecord } from './reports.js';
import { checkoutSheet, checkoutTable } from './views.js';

const AMOUNT: [string, string][] = [
  ['--amount <amount>', 'like 12.50 (default: all that remains)'],
  ['--currency <code>', 'refuse unless the checkout is in this currency'],
];

const NOTE: [string, string] = ['--note <text>', 'a note, which PayPal may show to the buyer'];

export function addCheckoutCommands(program: Command): void {
  declare<Query<Api>>(program, {
    usage: 'list',
    summary: 'list checkouts, newest first',
    options: [
      ['--status <status>', CHECKOUT_STATUSES.join(', ')],
      ['--search <text>', "an order number, a reference, an e-mail address or PayPal's id"],
      ['--find <text>', 'the same, a PNREF, or the start of a name or an e-mail address'],
      ['--to-ship', 'only those that are waiting to be shipped'],
      ['--disputed', 'only those with an open dispute'],
      ...FILTERS,
    ],
    examples: [
      '--find "maria garcia"',
      '--status authorized',
      '--needs-attention',
      '--created-from 2027-01-01 --json',
    ],
    job: async ({ api }, query) => reportPage(await api.checkouts.list(query), checkoutTable),
  });

  declare(program, {
    usage: 'show <id>',
    summary: 'show a checkout with its balances and operations',
    details:
      "Here and elsewhere, the id is the checkout's own, its order number, or a PayPal transaction id.",
    examples: ['K7M-2QX-9TD', '8MC585209K746392H --json'],
    job: async ({ api }, _, id) => reportRecord(await api.checkouts.get(id), checkoutSheet),
  });

  declare<Fields<Api['ship']>>(program, {
    usage: 'ship <id>',
    summary: 'note that an order has been sent',
    details: 'It moves no money. Run it again to correct the tracking number.',
    options: [['--tracking <text>', 'a tracking number or address, for the buyer']],
    examples: ['K7M-2QX-9TD', 'chk_… --tracking 1Z999AA10123456784'],
    job: async ({ api }, fields, id) =>
      reportRecord(await api.checkouts.ship(id, fields), checkoutSheet),
  });

  declare(program, {
    usage: 'unship <id>',
    summary: 'undo "ship", for an order that was marked by mistake',
    examples: ['K7M-2QX-9TD'],
    job: async ({ api }, _, id) => reportRecord(await api.checkouts.unship(id), checkoutSheet),
  });

  declare<Fields<Api['capture']>>(program, {
    usage: 'capture <id>',
    summary: 'take the money of an authorization, in full or in part',
    options: [
      ...AMOUNT,
      ['--final', 'release the rest (default: only when nothing remains)'],
      ['--no-final', 'keep the authorization open'],
      NOTE,
      KEY,
    ],
    examples: ['chk_…', 'chk_… --amount 20.00 --final --key parcel-1001'],
    job: (session, fields, id) =>
      session.act(
        (key) => session.api.checkouts.capture(id, { ...fields, ...key }),
        checkoutSheet,
        { type: 'capture', id, ...fields },
      ),
  });

  declare<Fields<Api['void']>>(program, {
    usage: 'void <id>',
    summary: 'release what remains of an authorization or an order',
    options: [NOTE, KEY],
    examples: ['chk_… --note "Out of stock"'],
    job: (session, fields, id) =>
      session.act((key) => session.api.checkouts.void(id, { ...fields, ...key }), checkoutSheet),
  });

  declare<Fields<Api['refund']>>(program, {
    usage: 'refund <id>',
    summary: 'give money back, in full or in part',
    options: [
      ...AMOUNT,
      ['--capture-id <id>', 'which capture, when there are several: an op_… from "show"'],
      NOTE,
      KEY,
    ],
    examples: ['chk_…', 'chk_… --amount 5.00 --note "Chipped handle" --key return-1001'],
    job: (session, fields, id) =>
      session.act((key) => session.api.checkouts.refund(id, { ...fields, ...key }), checkoutSheet, {
        type: 'refund',
        id,
        ...fields,
      }),
  });

  declare<Fields<Api['authorize']>>(program, {
    usage: 'authorize <id>',
    summary: 'hold funds against an order, ready to capture',
    options: [...AMOUNT, KEY],
    examples: ['chk_…', 'chk_… --amount 20.00'],
    job: (session, fields, id) =>
      session.act(
        (key) => session.api.checkouts.authorize(id, { ...fields, ...key }),
        checkoutSheet,
        { type: 'authorization', id, ...fields },
      ),
  });

  declare(program, {
    usage: 'reauthorize <id>',
    summary: "start a new honor period once an authorization's has ended",
    options: [KEY],
    examples: ['chk_…'],
    job: (session, _, id) =>
      session.act((key) => session.api.checkouts.reauthorize(id, key), checkoutSheet),
  });

  declare<Fields<Api['closeDispute']>>(program, {
    usage: 'close-dispute <id>',
    summary: 'mark a Payflow case as ended, where PayPal sends no word of it',
    details: 'It moves no money.',
    options: [
      ['--outcome <outcome>', 'won, lost or unknown (default: unknown)'],
      ['--dispute-id <id>', 'needed when several cases are open'],
    ],
    examples: ['chk_… --outcome won'],
    job: async ({ api }, fields, id) =>
      reportRecord(await api.checkouts.closeDispute(id, fields), checkoutSheet),
  });

  declare(program, {
    usage: 'inquire <id>',
    summary: 'ask the gateway now about whatever is unknown or pending',
    details:
      'On REST it also reads refunds and disputes, and corrects the record. It moves no money.',
    examples: ['chk_…'],
    async job(session, _, id) {
      await session.needGateway();
      const checkout = await session.api.checkouts.inquire(id);
      const report = reportRecord(checkout, checkoutSheet);
      const open = checkout.operations.filter(
        ({ status }) => status !== 'succeeded' && status !== 'failed',
      );
      if (open.length === 0) return report;
      const note = `Not settled yet: ${open.map(({ type, id }) => `${type} ${id}`).join(', ')}. Ask again later, or look in the PayPal account and record what you find with "resolve".`;
      return { ...report, note, exitCode: EXIT.notKnown };
    },
  });

  declare<Fields<Api['resolve']>>(program, {
    ...RESOLUTION,
    usage: 'resolve <id>',
    examples: [
      'chk_… --outcome succeeded --pnref EFHP0D426838',
      'chk_… --outcome failed --note "Not in the PayPal account"',
    ],
    job: async ({ api }, resolution, id) =>
      reportRecord(await api.checkouts.resolve(id, resolution), checkoutSheet),
  });
}
