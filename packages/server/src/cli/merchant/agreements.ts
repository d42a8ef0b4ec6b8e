import type { Command } from 'commander';
import type { AgreementsApi as Api } from '../../core/merchant/agreements.js';
import type { Currency } from '../../core/money.js';
import { FILTERS, KEY, RESOLUTION, declare, type Fields, type Query } from './declare.js';
import { reportPage, reportRecord } from './reports.js';
import { agreementSheet, agreementTable, checkoutSheet } from './views.js';

export function addAgreementCommands(program: Command): void {
  declare<Omit<Fields<Api['charge']>, 'currency'> & { currency?: Currency }>(program, {
    usage: 'charge <agreement>',
    summary: 'charge a billing agreement',
    details: 'The charge is a checkout of its own, to capture or refund like any other.',
    required: [['--amount <amount>', 'like 12.50']],
    options: [
      ['--currency <code>', 'refuse unless the agreement is in this currency'],
      ['--intent <intent>', 'sale (the default) or authorization'],
      ['--reference <text>', "the shop's own id for this charge"],
      ['--description <text>', "what it is for (default: the agreement's description)"],
      KEY,
    ],
    examples: ['B-… --amount 9.00', 'B-… --amount 9.00 --key member-17-2027-01'],
    async job(session, fields, id) {
      const { agreements } = session.api;
      const currency = fields.currency ?? (await agreements.get(id)).currency;
      return session.act(
        (key) => agreements.charge(id, { ...fields, currency, ...key }),
        checkoutSheet,
        { type: 'charge', id, ...fields },
      );
    },
  });

  declare(program, {
    usage: 'cancel-agreement <agreement>',
    summary: 'cancel a billing agreement for good',
    options: [KEY],
    examples: ['B-…'],
    job: (session, _, id) =>
      session.act((key) => session.api.agreements.cancel(id, key), agreementSheet),
  });

  const group = program.command('agreements').description('list, show and update agreements');
  group.helpCommand(false);

  declare<Query<Api>>(group, {
    usage: 'list',
    summary: 'list billing agreements, newest first',
    options: [['--status <status>', 'active or canceled'], ...FILTERS],
    examples: ['--status active'],
    job: async ({ api }, query) => reportPage(await api.agreements.list(query), agreementTable),
  });

  declare(group, {
    usage: 'show <agreement>',
    summary: 'show a billing agreement',
    examples: ['B-…'],
    job: async ({ api }, _, id) => reportRecord(await api.agreements.get(id), agreementSheet),
  });

  declare<Fields<Api['update']>>(group, {
    usage: 'update <agreement>',
    summary: "change an agreement's description or custom text",
    options: [
      ['--description <text>', 'what the buyer agrees to'],
      ['--custom <text>', 'text of your own, kept at PayPal'],
      KEY,
    ],
    examples: ['B-… --description "Tea club, billed monthly"'],
    job: (session, fields, id) =>
      session.act(
        (key) => session.api.agreements.update(id, { ...fields, ...key }),
        agreementSheet,
      ),
  });

  declare(group, {
    usage: 'inquire <agreement>',
    summary: 'read an agreement from PayPal, to see if the buyer has canceled it',
    examples: ['B-…'],
    async job(session, _, id) {
      await session.needGateway();
      return reportRecord(await session.api.agreements.inquire(id), agreementSheet);
    },
  });

  declare<Fields<Api['resolve']>>(group, {
    ...RESOLUTION,
    usage: 'resolve <agreement>',
    examples: ['B-… --outcome succeeded'],
    job: async ({ api }, resolution, id) =>
      reportRecord(await api.agreements.resolve(id, resolution), agreementSheet),
  });
}
