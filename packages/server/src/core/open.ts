import { Background } from './background.js';
import { agreementKind, type Agreement } from './billing/agreements/agreement.js';
import { profileKind } from './billing/profiles/kind.js';
import type { Profile } from './billing/profiles/profile.js';
import { checkoutKind } from './checkouts/kind.js';
import { CheckoutRepository } from './checkouts/repository.js';
import type { Gateways } from './gateway/gateways.js';
import { Journal } from './journal/journal.js';
import { Repository } from './journal/repository.js';
import type { Log } from './log.js';
import { openGateways } from './open-gateways.js';
import type { Settings } from './settings.js';
import { BacklogStore } from './store/backlog-store.js';
import { CountStore } from './store/count-store.js';
import { openDatabase } from './store/database.js';
import { EventStore } from './store/event-store.js';
import { MovementStore } from './store/movement-store.js';
import { RecordStore } from './store/record-store.js';
import type { Database } from './store/schema.js';
import { openScope } from './store/scope.js';
import { UnmatchedStore } from './store/unmatched-store.js';
import type { Clock } from './time.js';

/**
 * The records and the gateways, with no routes and no timers: all that a command needs. Only the
 * code that wires things together takes the whole of it.
 */
export interface Core {
  settings: Settings;
  log: Log;
  now: Clock;
  background: Background;
  gateways: Gateways;
  journal: Journal;
  checkouts: CheckoutRepository;
  agreements: Repository<Agreement>;
  profiles: Repository<Profile>;
  /** For a part of the shop that has a table of its own. */
  database: Pick<Database, 'queries' | 'write'>;
  store: RecordStore;
  events: EventStore;
  counts: CountStore;
  movements: MovementStore;
  backlog: BacklogStore;
  unmatchedNotifications: UnmatchedStore;
  /** Releases waiting requests, lets calls under way finish, and closes the database. */
  close: () => Promise<void>;
}

export async function openCore(settings: Settings, log: Log, now: Clock = Date.now): Promise<Core> {
  const gateways = await openGateways(settings, log, now);
  const database = await openDatabase(settings.databaseUrl, log);
  const giveUp = async (error: unknown): Promise<never> => {
    await database.close();
    throw error;
  };
  const accounts = gateways.all.map(({ origin }) => origin);
  const scope = await openScope(database, settings.env, accounts).catch(giveUp);
  const store = new RecordStore(database, scope);
  const checkouts = new CheckoutRepository(checkoutKind, store, log, now);
  const agreements = new Repository(agreementKind, store, log, now);
  const profiles = new Repository(profileKind, store, log, now);
  for (const records of [checkouts, agreements, profiles])
    await records.indexOldRows().catch(giveUp);
  await database.listen?.((id) => store.watchers.wake(id));

  const background = new Background(log);
  return {
    settings,
    log,
    now,
    background,
    gateways,
    journal: new Journal(gateways, background, log, now),
    checkouts,
    agreements,
    profiles,
    database,
    store,
    events: new EventStore(database, scope),
    counts: new CountStore(database, scope),
    movements: new MovementStore(database, scope),
    backlog: new BacklogStore(database, scope),
    unmatchedNotifications: new UnmatchedStore(database),
    async close() {
      store.watchers.release();
      await background.stop();
      await gateways.close();
      await database.close();
    },
  };
}
