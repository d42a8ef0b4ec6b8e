import type { Background } from '../background.js';
import type { Log } from '../log.js';
import type { RecordStore } from '../store/record-store.js';
import type { StoredRow } from '../store/schema.js';
import { HOUR, type Clock } from '../time.js';
import { dueTimeOf } from './commit-plan.js';
import type { Journal } from './journal.js';
import type { StoredRecord } from './record.js';
import type { Repository } from './repository.js';

/** Records worked on at once. A slow gateway call holds up its own record and no other. */
const MAX_IN_FLIGHT = 200;

type OnDeadline<R> = (record: R) => Promise<unknown>;

/** Does what is due: resends, inquiries and expiry. Any number of instances may sweep at once. */
export class Sweep {
  readonly #inFlight = new Set<string>();

  constructor(
    private readonly journal: Journal,
    private readonly store: RecordStore,
    private readonly background: Background,
    private readonly log: Log,
    private readonly now: Clock,
  ) {}

  /** Starts the work that is due on one kind of record. It carries on in the background. */
  async run<R extends StoredRecord>(
    records: Repository<R>,
    onDeadline?: OnDeadline<R>,
  ): Promise<void> {
    const { background, store, now } = this;
    const room = MAX_IN_FLIGHT - this.#inFlight.size;
    if (room <= 0) return;
    for (const row of await store.listDue(records.kind.table, now(), room)) {
      if (this.#inFlight.has(row.id) || background.stopping.aborted) continue;
      this.#inFlight.add(row.id);
      const work = this.#advance(records, row, onDeadline).catch((err: unknown) =>
        this.#skip(records, row, err),
      );
      void background.run(
        `recovery of ${row.id}`,
        work.finally(() => this.#inFlight.delete(row.id)),
      );
    }
  }

  async #advance<R extends StoredRecord>(
    records: Repository<R>,
    row: StoredRow,
    onDeadline?: OnDeadline<R>,
  ): Promise<void> {
    const { journal, store, now } = this;
    const record = records.parse(row);
    const dueAt = dueTimeOf(records.kind, record);
    // A migration makes rows due so that their deadlines are worked out afresh.
    if (dueAt === null || dueAt > now()) return store.reschedule(records.kind.table, row, dueAt);
    const due = record.operations.filter((operation) => (operation.dueAt ?? Infinity) <= now());
    await Promise.all(due.map(({ id }) => journal.resume(records, record, id)));
    if (due.length === 0) await onDeadline?.(record);
  }

  /**
   * Puts a damaged row off for an hour, or such rows would fill the front of the queue. Other
   * errors are temporary, and are rethrown.
   */
  async #skip<R extends StoredRecord>(
    records: Repository<R>,
    row: StoredRow,
    err: unknown,
  ): Promise<void> {
    const { store, log, now } = this;
    if (![SyntaxError, TypeError, RangeError].some((damage) => err instanceof damage)) throw err;
    log.error({ ...records.logFields(row), err }, 'skipped an unreadable record');
    await store.reschedule(records.kind.table, row, now() + HOUR);
  }
}
