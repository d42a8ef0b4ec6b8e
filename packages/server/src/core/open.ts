import { Background } from './background.js';
import { agreementKind } from './billing/agreements/agreement.js';
import { profileKind } from './billing/profiles/kind.js';
import type { Context, PaymentCallbacks } from './checkouts/context.js';
import { checkoutKind } from './checkouts/kind.js';
import { CheckoutRepository } from './checkouts/repository.js';
import { openLogins } from './open-gateways.js';
import { Journal } from './journal/journal.js';
import { Repository } from './journal/repository.js';
import type { Log } from './log.js';
import { merchantApi, type MerchantApi } from './merchant/api.js';
import type { Shelf } from '../shop/sheets/sheets.js';
import type { Settings } from './settings.js';
import { BacklogStore } from './store/backlog-store.js';
import { openDatabase } from './store/database.js';
import { EventStore } from './store/event-store.js';
import { MovementStore } from './store/movement-store.js';
import { RecordStore } from './store/record-store.js';
import { openScope } from './store/scope.js';
import { StockStore } from './store/count-store.js';
import { StrayStore } from './store/unmatched-store.js';
import type { Clock } from './time.js';

/** The records and the gateway, with no routes and no timers: all that a command needs. */
export interface Core extends MerchantApi {
  context: Context;
  eventStore: EventStore;
  /** Releases waiting requests, lets calls under way finish, and closes the database. */
  close: () => Promise<void>;
}

export async function openCore(
  settings: Settings,
  log: Log,
  now: Clock = Date.now,
  callbacks: PaymentCallbacks = {},
  shelf: Shelf = { catalog: new Map() },
): Promise<Core> {
  const logins = await openLogins(settings, log, now);
  const database = await openDatabase(settings.databaseUrl, log);
  const giveUp = async (error: unknown): Promise<never> => {
    await database.close();
    throw error;
  };
  const origins = logins.all.map(({ origin }) => origin);
  const scope = await openScope(database, settings.env, origins).catch(giveUp);
  const store = new RecordStore(database, scope);
  const checkouts = new CheckoutRepository(checkoutKind, store, log, now);
  const agreements = new Repository(agreementKind, store, log, now);
  const profiles = new Repository(profileKind, store, log, now);
  for (const records of [checkouts, agreements, profiles])
    await records.indexOldRows().catch(giveUp);
  const eventStore = new EventStore(database, scope);
  await database.listen?.((id) => store.watchers.wake(id));

  const background = new Background(log);
  const context: Context = {
    settings,
    callbacks,
    shelf,
    logins,
    journal: new Journal(logins, background, log, now),
    store,
    stock: new StockStore(database, scope),
    movements: new MovementStore(database, scope),
    backlog: new BacklogStore(database, scope),
    strays: new StrayStore(database),
    checkouts,
    agreements,
    profiles,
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
      await logins.close();
      await database.close();
    },
  };
}
