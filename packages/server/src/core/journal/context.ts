import type { Background } from '../background.js';
import type { Logins } from '../gateway/gateways.js';
import type { Log } from '../log.js';
import type { Settings } from '../settings.js';
import type { RecordStore } from '../store/record-store.js';
import type { Clock } from '../time.js';
import type { Journal } from './journal.js';

/** What every kind of record is worked on with. */
export interface JournalContext {
  settings: Settings;
  logins: Logins;
  journal: Journal;
  store: RecordStore;
  background: Background;
  log: Log;
  now: Clock;
}
