import type { Background } from '../background.js';
import type { Gateway } from '../gateway/gateway.js';
import type { Log } from '../log.js';
import type { Settings } from '../settings.js';
import type { RecordStore } from '../store/record-store.js';
import type { Clock } from '../time.js';
import type { Journal } from './journal.js';

/** What every kind of record is worked on with. */
export interface JournalContext {
  settings: Settings;
  gateway: Gateway;
  journal: Journal;
  store: RecordStore;
  background: Background;
  log: Log;
  now: Clock;
}
