import type { Command } from 'commander';
import type { ProfilesApi as Api } from '../../core/merchant/profiles.js';
import {
  FILTERS,
  KEY,
  RESOLUTION,
  declare,
  wholeNumber,
  type Fields,
  type Option,
  type Query,
} from './declare.js';
import { reportPage, reportRecord } from './reports.js';
import { profileSheet, profileTable } from './views.js';

const PRICE: Option[] = [
  ['--amount <amount>', 'of each payment, like 9.00'],
  [
    '--period <period>',
    'daily, weekly, biweekly, semimonthly, four_weekly, monthly, quarterly, semiannual or yearly',
  ],
];

const START: Option = ['--start <date>', 'the day of the next payment, tomorrow at the earliest'];

const TERMS: Option[] = [
  START,
  ['--frequency <days>', 'with daily: the days between payments', wholeNumber],
  ['--term <count>', 'the number of payments, or 0 for no end', wholeNumber],
  ['--max-failed-payments <count>', 'how many may fail before it is suspended', wholeNumber],
  ['--retry-days <days>', 'for how long a failed payment is tried again, up to 4', wholeNumber],
  ['--name <text>', 'its name in PayPal Manager'],
];

export function addProfileCommands(program: Command): void {
  const group = program.command('profiles').description('manage recurring profiles');
  group.helpCommand(false);

  declare<Query<Api>>(group, {
    usage: 'list',
    summary: 'list recurring profiles, newest first',
    options: [
      ['--status <status>', 'creating, active, canceled, suspended, expired or failed'],
      ...FILTERS,
    ],
    examples: ['--status suspended'],
    job: async ({ api }, query) => reportPage(await api.profiles.list(query), profileTable),
  });

  declare(group, {
    usage: 'show <id>',
    summary: 'show a profile with its payments, fresh from the gateway',
    details: "Here and elsewhere, the id is the profile's own or the gateway's.",
    examples: ['RT0000000001'],
    async job({ api, core }, _, id) {
      const asked = core.now();
      const profile = await api.profiles.get(id);
      const report = reportRecord(profile, profileSheet);
      const isFresh = profile.checkedAt !== undefined && Date.parse(profile.checkedAt) >= asked;
      if (isFresh || !profile.gatewayId) return report;
      return { ...report, note: 'The gateway could not be asked, so this may be out of date.' };
    },
  });

  declare<Omit<Parameters<Api['create']>[0], 'agreementId' | 'idempotencyKey'>>(group, {
    usage: 'create <agreement>',
    summary: 'put a RecurringBilling agreement on a schedule',
    required: PRICE,
    options: [...TERMS, KEY],
    examples: ['B-… --amount 9.00 --period monthly --term 12'],
    job: (session, fields, id) =>
      session.act(
        (key) => session.api.profiles.create({ ...fields, agreementId: id, ...key }),
        profileSheet,
        { type: 'profile', id, amount: fields.amount },
      ),
  });

  declare<Fields<Api['modify']>>(group, {
    usage: 'modify <id>',
    summary: "change an active profile's amount or schedule",
    options: [...PRICE, ...TERMS, KEY],
    examples: ['RT0000000001 --amount 11.00'],
    job: (session, fields, id) =>
      session.act((key) => session.api.profiles.modify(id, { ...fields, ...key }), profileSheet),
  });

  declare(group, {
    usage: 'cancel <id>',
    summary: "stop a profile's payments",
    options: [KEY],
    examples: ['RT0000000001'],
    job: (session, _, id) =>
      session.act((key) => session.api.profiles.cancel(id, key), profileSheet),
  });

  declare<Fields<Api['reactivate']>>(group, {
    usage: 'reactivate <id>',
    summary: 'restart a canceled, suspended or expired profile',
    options: [START, KEY],
    examples: ['RT0000000001 --start 2030-01-01'],
    job: (session, fields, id) =>
      session.act(
        (key) => session.api.profiles.reactivate(id, { ...fields, ...key }),
        profileSheet,
      ),
  });

  declare<Fields<Api['retry']>>(group, {
    usage: 'retry <id>',
    summary: 'try a failed payment again',
    required: [['--payment-number <number>', 'as "profiles show" lists it', wholeNumber]],
    options: [KEY],
    examples: ['RT0000000001 --payment-number 3'],
    job: (session, fields, id) =>
      session.act((key) => session.api.profiles.retry(id, { ...fields, ...key }), profileSheet),
  });

  declare<Fields<Api['resolve']>>(group, {
    ...RESOLUTION,
    usage: 'resolve <id>',
    examples: ['pro_… --outcome succeeded --profile-id RT0000000001'],
    job: async ({ api }, resolution, id) =>
      reportRecord(await api.profiles.resolve(id, resolution), profileSheet),
  });
}
