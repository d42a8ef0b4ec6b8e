import { firstIdAt } from '../ids.js';
import { DAY } from '../time.js';
import { checkoutKind } from './checkout-kind.js';
import type { Context } from './context.js';
import { refreshIfDue } from './profile-refresh.js';
import type { StoredRecord } from './record-kind.js';
import type { Records } from './records.js';

/** Records worked on at once. A slow gateway call holds up its own record and no other. */
const MAX_IN_HAND = 200;

const PURGE_BATCH = 500;

type OnDeadline<R> = (record: R) => Promise<unknown>;

/** Does what is due: resends, inquiries and expiry. Any number of instances may sweep at once. */
export class Sweep {
  readonly #inHand = new Set<string>();

  constructor(private readonly context: Context) {}

  /** Starts the due work. It carries on in the background. */
  async run(): Promise<void> {
    const { checkouts, agreements, profiles, now } = this.context;
    await this.#sweep(checkouts, (checkout) =>
      checkouts.update(checkout, (draft) => checkouts.kind.nextChange?.(draft, now())?.(draft)),
    );
    await this.#sweep(profiles, (profile) => refreshIfDue(this.context, profile));
    await this.#sweep(agreements);
  }

  /** Deletes the checkouts that buyers left, once they are older than the retention time. */
  async purge(): Promise<void> {
    const { settings, store, background, log, now } = this.context;
    if (settings.retentionDays === 0) return;
    const before = firstIdAt(checkoutKind.prefix, now() - settings.retentionDays * DAY);
    for (const status of ['expired', 'canceled']) {
      let count;
      do {
        count = await store.purge(status, before, PURGE_BATCH);
        if (count > 0) log.info({ status, count }, 'purged abandoned checkouts');
      } while (count === PURGE_BATCH && !background.stopping.aborted);
    }
  }

  async #sweep<R extends StoredRecord>(
    records: Records<R>,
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
    records: Records<R>,
    record: R,
    onDeadline?: OnDeadline<R>,
  ): Promise<void> {
    const { journal, now } = this.context;
    const due = record.operations.filter(({ dueAt }) => dueAt !== undefined && dueAt <= now());
    await Promise.all(due.map(({ id }) => journal.resume(records, record, id)));
    if (due.length === 0) await onDeadline?.(record);
  }
}
