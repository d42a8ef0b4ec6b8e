import type { EventEmitter } from 'node:events';
import { PayflowCheckoutError, quote } from '../errors.js';
import type { LogFields } from '../gateway/gateway.js';
import { isId } from '../ids.js';
import type { Log } from '../log.js';
import { otherEnvironment } from '../merchant-account.js';
import type { RecordQuery } from '../store/record-query.js';
import { StaleVersionError, type RecordStore } from '../store/record-store.js';
import type { EventRow, StoredRow } from '../store/schema.js';
import type { Clock } from '../time.js';
import { alertFlagOf } from './alerts.js';
import { planCommit } from './commit-plan.js';
import {
  aliasKey,
  watchedStatusOf,
  type Change,
  type RecordKind,
  type StoredRecord,
} from './record.js';

/** Reads records of one kind, and changes them by compare-and-set, with their events. */
export class Repository<R extends StoredRecord> {
  /** Called after each change that this process has stored. */
  onSaved?: (isNew: boolean, events: EventRow[]) => void;

  constructor(
    readonly kind: RecordKind<R>,
    protected readonly store: RecordStore,
    private readonly log: Log,
    private readonly now: Clock,
  ) {}

  logFields({ id }: { id: string }): LogFields {
    return { [`${this.kind.name}Id`]: id };
  }

  /** Throws a SyntaxError that names the row, if it cannot be read. */
  parse({ id, data }: Omit<StoredRow, 'version'>): R {
    try {
      const record = JSON.parse(data) as Partial<R>;
      // An adopted account is worked out on every read, so that wrong settings at the first start
      // can be corrected.
      const isAdopted = !record.origin || record.origin.isAdopted;
      const origin = isAdopted ? { ...this.store.scope.format1, isAdopted } : record.origin;
      if (record.id === id && Array.isArray(record.operations)) return { ...record, origin } as R;
    } catch {
      // The parser's own message would quote the row, which holds a buyer's details.
    }
    throw this.#unreadable(id);
  }

  /** Finds a record of this environment. Only `lookUp` and `list` show those of others. */
  async find(id: string): Promise<R | undefined> {
    const record = await this.#read(id);
    return record?.origin.env === this.store.scope.env ? record : undefined;
  }

  async get(id: string): Promise<R> {
    const record = await this.find(id);
    if (!record)
      throw new PayflowCheckoutError('not_found', `There is no ${this.kind.name} ${quote(id)}`);
    return record;
  }

  /** Tries each of PayPal's ids in turn, and returns the first record found. */
  async findByAlias(...aliases: (string | undefined)[]): Promise<R | undefined> {
    for (const alias of aliases) {
      const key = alias && isId(alias) && (await this.store.readKey(aliasKey(this.kind, alias)));
      if (key) return this.find(key.record_id);
    }
    return undefined;
  }

  /**
   * Finds a record by our id or by one of PayPal's. For merchants only, since PayPal's ids are not
   * secret.
   */
  async lookUp(id: string): Promise<R> {
    return (await this.findByAlias(id)) ?? (await this.#read(id)) ?? this.get(id);
  }

  /** A row that cannot be read is named in the log, and left out. */
  async list(query: RecordQuery): Promise<R[]> {
    const rows = await this.store.list(this.kind.table, query);
    const records = rows.flatMap((row) => {
      try {
        const record = this.parse(row);
        // Building the view reveals damage that parsing alone misses.
        this.kind.view(record);
        return record;
      } catch (err) {
        this.log.error({ ...this.logFields(row), err }, 'skipped an unreadable record');
        return [];
      }
    });
    if (rows.length < query.limit || records.length === rows.length) return records;
    const rest = { ...query, before: rows.at(-1)?.id, limit: query.limit - records.length };
    return [...records, ...(await this.list(rest))];
  }

  /** Makes the records of an earlier release searchable, and enters their money in the books. */
  async indexOldRows(): Promise<void> {
    const { kind } = this;
    await this.store.indexOldRows(kind.table, (row) => {
      try {
        const record = this.parse(row);
        return {
          columns: kind.columns?.(record),
          movements: kind.movements?.(undefined, record) ?? [],
        };
      } catch (err) {
        this.log.error({ ...this.logFields(row), err }, 'skipped an unreadable record');
        return { movements: [] };
      }
    });
    await this.store.flagOldAlerts(kind.table, (row) => {
      try {
        const record = this.parse(row);
        return alertFlagOf(record, kind.alerts?.(record));
      } catch (err) {
        this.log.error({ ...this.logFields(row), err }, 'skipped an unreadable record');
        return null;
      }
    });
  }

  async insert(record: R): Promise<R> {
    await this.#save(undefined, record);
    return record;
  }

  /** Applies `change` to the latest version. Passing a record saves a read if it is the latest. */
  async update(target: R | string, change: Change<R>): Promise<R> {
    return (await this.attempt(target, change)).record;
  }

  /** As `update`, and tells whether the change found anything to do. */
  async attempt(target: R | string, change: Change<R>): Promise<{ record: R; changed: boolean }> {
    let before = typeof target === 'string' ? await this.get(target) : target;
    const { env } = this.store.scope;
    if (before.origin.env !== env) throw otherEnvironment(before.id, before.origin.env, env);
    let isFresh = typeof target === 'string';
    for (;;) {
      const stored = JSON.stringify(before);
      const draft = JSON.parse(stored) as R;
      change(draft);
      if (JSON.stringify(draft) !== stored) {
        try {
          await this.#save(before, draft);
          return { record: draft, changed: true };
        } catch (error) {
          if (!(error instanceof StaleVersionError)) throw error;
        }
      } else if (isFresh) {
        return { record: before, changed: false };
      }
      const latest = await this.get(before.id);
      // Another writer would have raised the version, so the version in the row's JSON must differ
      // from its column.
      if (isFresh && latest.version === before.version) throw this.#unreadable(before.id);
      before = latest;
      isFresh = true;
    }
  }

  /**
   * Resolves with the record once its status is not `seen`. It gives up, with the record as it was,
   * after `ms`, at shutdown or when `asker` closes. It makes no query while it waits.
   */
  async waitForChange(id: string, seen: string, ms: number, asker?: EventEmitter): Promise<R> {
    let wake = (): void => undefined;
    let gaveUp = false;
    const isOver = (): boolean => gaveUp || this.store.watchers.released;
    const giveUp = (): void => {
      gaveUp = true;
      wake();
    };
    const unwatch = this.store.watchers.add(id, () => wake());
    const timer = setTimeout(giveUp, ms);
    asker?.on('close', giveUp);
    try {
      for (;;) {
        // Armed before the read, so that a change during it is not missed.
        const woken = new Promise<void>((resolve) => (wake = resolve));
        const record = await this.get(id);
        if (watchedStatusOf(this.kind, record) !== seen || isOver()) return record;
        await woken;
        if (isOver()) return record;
      }
    } finally {
      unwatch();
      clearTimeout(timer);
    }
  }

  #unreadable(id: string): SyntaxError {
    return new SyntaxError(
      `The stored ${this.kind.name} ${id} cannot be read. Restore its whole row from a backup`,
    );
  }

  async #read(id: string): Promise<R | undefined> {
    const data = isId(id) ? await this.store.read(this.kind.table, id) : undefined;
    return data === undefined ? undefined : this.parse({ id, data });
  }

  async #save(before: R | undefined, draft: R): Promise<void> {
    const commit = planCommit(this.kind, before, draft, this.now());
    await this.store.commit(commit);
    this.onSaved?.(before === undefined, commit.events);
    if (before?.status !== draft.status) {
      this.log.info(
        { ...this.logFields(draft), from: before?.status, status: draft.status },
        'status changed',
      );
    }
    if (commit.events.some(({ type }) => type.endsWith('.needs_attention'))) {
      this.log.warn(this.logFields(draft), 'needs attention');
    }
  }
}
