import { Background } from './background.js';
import type { Log } from './log.js';
import { merchantApi, type MerchantApi } from './merchant/api.js';
import { PayflowClient } from './payflow/index.js';
import { agreementKind } from './payments/agreement.js';
import { checkoutKind } from './payments/checkout-kind.js';
import type { Context, PaymentCallbacks } from './payments/context.js';
import { Journal } from './payments/journal.js';
import { profileKind } from './payments/profile.js';
import { Records } from './payments/records.js';
import type { Settings } from './settings.js';
import { openDatabase } from './store/database.js';
import { EventStore } from './store/event-store.js';
import { RecordStore } from './store/record-store.js';
import type { Clock } from './time.js';

/** The records and the gateway, with no routes and no timers: all that a command needs. */
export interface Core extends MerchantApi {
  context: Context;
  eventStore: EventStore;
  /** Releases waiting requests, lets calls under way finish, and closes the database. */
  close: () => Promise<void>;
}

export function createGateway(settings: Settings): PayflowClient {
  const { env, gatewayUrl, paypalUrl, partner, vendor, user, password, timeoutSeconds, ascii } =
    settings;
  return new PayflowClient({
    env: env === 'live' ? env : 'sandbox',
    gatewayUrl,
    paypalUrl,
    partner,
    vendor,
    user,
    password,
    timeoutSeconds,
    ascii,
  });
}

export async function openCore(
  settings: Settings,
  log: Log,
  now: Clock = Date.now,
  callbacks: PaymentCallbacks = {},
): Promise<Core> {
  const gateway = createGateway(settings);
  const database = await openDatabase(settings.databaseUrl, log);
  const store = new RecordStore(database);
  const eventStore = new EventStore(database);
  await database.listen?.((id) => store.watchers.wake(id));

  const background = new Background(log);
  const context: Context = {
    settings,
    callbacks,
    gateway,
    journal: new Journal(gateway, background, log, now),
    store,
    checkouts: new Records(checkoutKind, store, log, now),
    agreements: new Records(agreementKind, store, log, now),
    profiles: new Records(profileKind, store, log, now),
    background,
    log,
    now,
  };
  return {
    ...merchantApi(context, eventStore),
    context,
    eventStore,
    async close() {
      store.watchers.release();
      await background.stop();
      await gateway.close();
      await database.close();
    },
  };
}
