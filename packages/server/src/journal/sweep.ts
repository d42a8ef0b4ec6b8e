import type { JournalContext } from './context.js';
import type { StoredRecord } from './record.js';
import type { Repository } from './repository.js';

/** Records worked on at once. A slow gateway call holds up its own record and no other. */
const MAX_IN_HAND = 200;

type OnDeadline<R> = (record: R) => Promise<unknown>;

/** Does what is due: resends, inquiries and expiry. Any number of instances may sweep at once. */
export class Sweep {
  readonly #inHand = new Set<string>();

  constructor(private readonly context: JournalContext) {}

  /** Starts the work that is due on one kind of record. It carries on in the background. */
  async run<R extends StoredRecord>(
    records: Repository<R>,
    onDeadline?: OnDeadline<R>,
  ): Promise<void> {
    const { background } = this.context;
    const room = MAX_IN_HAND - this.#inHand.size;
    if (room <= 0) return;
    for (const record of await records.listDue(room)) {
      if (this.#inHand.has(record.id) || background.stopping.aborted) continue;
      this.#inHand.add(record.id);
      void background.run(
        `recovery of ${record.id}`,
        this.#advance(records, record, onDeadline).finally(() => this.#inHand.delete(record.id)),
      );
    }
  }

  async #advance<R extends StoredRecord>(
    records: Repository<R>,
    record: R,
    onDeadline?: OnDeadline<R>,
  ): Promise<void> {
    const { journal, now } = this.context;
    const due = record.operations.filter(({ dueAt }) => dueAt !== undefined && dueAt <= now());
    await Promise.all(due.map(({ id }) => journal.resume(records, record, id)));
    if (due.length === 0) await onDeadline?.(record);
  }
}
