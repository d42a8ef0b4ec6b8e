import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { startSimulator } from '#simulator';
import { createClient } from '../../gateway/payflow/gateway.js';
import { createLog } from '../../log.js';
import type { CatalogItem } from '../../orders/catalog.js';
import { readCatalog } from '../../orders/files/catalog-file.js';
import { SettingsError, parseSettings, settingsFromEnv, type Settings } from '../../settings.js';
import { openDatabase, sqlitePathOf } from '../../store/database.js';
import { readEnvironment } from '../environment.js';
import { checkAccount } from './account.js';
import { report } from './report.js';
import { runTrialPayment } from './trial-payment.js';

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
    if (!settings.webhookUrl)
      report(
        'warn',
        'Webhook',
        'there is none',
        'Set PAYFLOW_WEBHOOK_URL to be told of each payment, unless your code has onEvent.',
      );
    if (!settings.receiver && settings.env !== 'simulator') {
      report(
        'warn',
        'Receiver',
        'there is none',
        "Set PAYFLOW_RECEIVER to your PayPal address, so that PayPal's notifications can settle unknown outcomes.",
      );
    }
    // "serve" speaks no HTTPS, so something stands before it.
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

async function checkCatalog({ catalog }: Settings): Promise<CatalogItem[]> {
  if (!catalog) return [];
  try {
    const items = [...(await readCatalog(catalog)).values()];
    report('ok', 'Catalogue', `${items.length} ${items.length === 1 ? 'item' : 'items'}`);
    return items;
  } catch (error) {
    report('FAIL', 'Catalogue', (error as Error).message, 'Correct the file, or PAYFLOW_CATALOG.');
    return [];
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

export async function doctor(full: boolean): Promise<void> {
  const settings = checkSettings();
  if (!settings) return;
  if (full && settings.env === 'live') {
    report('FAIL', '--full', 'it would move real money', 'Run it with PAYFLOW_ENV=sandbox.');
    return;
  }
  const items = await checkCatalog(settings);
  await checkDatabase(settings);

  // The simulator inside "serve" may not be running, and any other answers alike.
  const simulator = settings.hostsSimulator ? await startSimulator() : undefined;
  // Unfolded, to find out whether folding is needed.
  const gateway = createClient({ ...settings, ...simulator?.settings, ascii: false });
  try {
    if ((await checkAccount(gateway, settings, items)) && full) await runTrialPayment(gateway);
  } finally {
    await gateway.close();
    await simulator?.close();
  }
}
