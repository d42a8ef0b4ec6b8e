import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { startSimulator } from '#simulator';
import { createClient } from '../../core/gateway/payflow/gateway.js';
import { RestGateway, openRestApi } from '../../core/gateway/rest/gateway.js';
import { createLog } from '../../core/log.js';
import type { Currency } from '../../core/money.js';
import { unsellable } from '../../core/open-gateways.js';
import {
  SettingsError,
  parseSettings,
  settingsFromEnv,
  type PayflowLogin,
  type RestLogin,
  type Settings,
} from '../../core/settings.js';
import { openDatabase, sqlitePathOf } from '../../core/store/database.js';
import { offersIn, type Catalog } from '../../shop/catalog/catalog.js';
import { readEnvironment } from '../environment.js';
import { checkFiles } from './files.js';
import { checkMail } from './mail.js';
import { checkAccount } from './payflow/account.js';
import { runTrialPayment } from './payflow/trial-payment.js';
import { report } from './report.js';
import { checkRestAccount, checkWebhook, registerWebhook } from './rest/account.js';
import { findTrialCallback } from './rest/trial-callback.js';
import { runRestTrial } from './rest/trial-payment.js';

function checkSettings(): Settings | undefined {
  try {
    const settings = parseSettings(settingsFromEnv(readEnvironment()));
    report(
      'ok',
      'Settings',
      settings.env === 'simulator'
        ? 'the simulator, so nothing below is about PayPal'
        : settings.env,
    );
    if (!settings.webhookUrl && !settings.mail)
      report(
        'warn',
        'Webhook',
        'there is none',
        'Set PAYFLOW_WEBHOOK_URL to be told of each payment, unless your code has onEvent.',
      );
    if (settings.payflowLogin && !settings.receiver && settings.env !== 'simulator') {
      report(
        'warn',
        'Receiver',
        'there is none',
        "Set PAYFLOW_RECEIVER to your PayPal address, so that PayPal's notifications can settle unknown outcomes.",
      );
    }
    // "serve" has no HTTPS of its own, so an https URL means that a proxy is in front of it.
    if (settings.publicUrl.startsWith('https:') && !settings.trustProxy && settings.rateLimit) {
      report(
        'warn',
        'Proxy',
        'the rate limit may count all buyers as one',
        'Set PAYFLOW_TRUST_PROXY to the number of proxies, unless your own Express app sets "trust proxy".',
      );
    }
    return settings;
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    for (const problem of error.problems) report('FAIL', 'Settings', problem);
    console.log('      Correct these in .env. "payflow-checkout init" writes one.');
    return undefined;
  }
}

async function checkDatabase({ databaseUrl }: Settings): Promise<void> {
  const path = sqlitePathOf(databaseUrl);
  try {
    if (path && !existsSync(path)) {
      accessSync(dirname(path), constants.W_OK);
      report('ok', 'Database', `"serve" will create ${path}`);
      return;
    }
    if (path) accessSync(path, constants.W_OK);
    await (await openDatabase(databaseUrl, createLog('silent'))).close();
    report('ok', 'Database');
  } catch (error) {
    report(
      'FAIL',
      'Database',
      (error as Error).message,
      'Correct DATABASE_URL, or let this user write to the database.',
    );
  }
}

interface Examination {
  settings: Settings;
  catalog: Catalog;
  currencies: Currency[];
  full: boolean;
  register: boolean;
}

async function examinePayflow(
  login: PayflowLogin,
  { settings, catalog, currencies, full }: Examination,
): Promise<void> {
  // Send non-ASCII text as it is, to find out whether the account needs PAYFLOW_ASCII.
  const client = createClient({ ...settings, ascii: false }, login);
  try {
    const sells = await checkAccount(client, settings, [...catalog.values()], currencies);
    if (sells && full) await runTrialPayment(client);
  } finally {
    await client.close();
  }
}

async function examineRest(
  login: RestLogin,
  { settings, catalog, currencies, full, register }: Examination,
): Promise<void> {
  const log = createLog('silent');
  const gateway = new RestGateway(settings, login, log, Date.now);
  const api = openRestApi(settings, login, log, Date.now);
  try {
    if (settings.gateway === 'rest')
      for (const problem of unsellable(gateway, settings, offersIn(catalog)))
        report('FAIL', 'Gateway', problem);
    if (!(await checkRestAccount(gateway, settings, currencies))) return;
    if (register) await registerWebhook(api, settings);
    else if (!settings.hostsSimulator) await checkWebhook(api, settings);
    if (!full) return;
    const callbackUrl = settings.shippingCallback
      ? await findTrialCallback(settings, login)
      : undefined;
    await runRestTrial(gateway, api, callbackUrl);
  } finally {
    await Promise.all([gateway.close(), api.close()]);
  }
}

export async function doctor(full: boolean, register = false): Promise<void> {
  const given = checkSettings();
  if (!given) return;
  if (full && given.env === 'live') {
    report('FAIL', '--full', 'it would move real money', 'Run it with PAYFLOW_ENV=sandbox.');
    return;
  }
  if (register && (!given.restLogin || given.hostsSimulator)) {
    if (given.hostsSimulator) report('ok', '--register', 'the simulator inside "serve" needs none');
    else
      report(
        'FAIL',
        '--register',
        'there is no REST login',
        'Set PAYFLOW_CLIENT_ID and PAYFLOW_CLIENT_SECRET.',
      );
    return;
  }
  const catalog = await checkFiles(given);
  await checkDatabase(given);
  if (given.mail) await checkMail(given.mail);

  // The simulator inside "serve" may not be running, so start one. It gives the same answers.
  const simulator = given.hostsSimulator
    ? await startSimulator({
        credentials: given.payflowLogin,
        restLogin: given.restLogin && { ...given.restLogin, webhookId: 'DOCTOR' },
      })
    : undefined;
  const url = simulator?.url;
  const settings = url ? { ...given, gatewayUrl: url, paypalUrl: url, restUrl: url } : given;
  const currencies = [
    ...[...catalog.values()].map(({ currency }) => currency),
    ...(Object.keys(settings.openAmounts) as Currency[]),
  ];
  // Check the other gateway's login too, since older records need it. Skip that on the simulator,
  // where both logins are always set.
  const examine = (gateway: Settings['gateway']): Examination | undefined =>
    gateway === settings.gateway || settings.env !== 'simulator' || (register && gateway === 'rest')
      ? { settings, catalog, currencies, register, full: full && gateway === settings.gateway }
      : undefined;
  try {
    const [payflow, rest] = [examine('payflow'), examine('rest')];
    if (payflow && settings.payflowLogin) await examinePayflow(settings.payflowLogin, payflow);
    if (rest && settings.restLogin) await examineRest(settings.restLogin, rest);
  } finally {
    await simulator?.close();
  }
}
