import { setImmediate as nextTurn } from 'node:timers/promises';
import { CompiledQuery } from 'kysely';
import type { Database, Queries } from './schema.js';
import { beforeAskingAgain, hasCode, isOverdue, lockedError } from './sqlite-lock.js';

const MARK = CompiledQuery.raw('savepoint one_write');
const UNDO = CompiledQuery.raw('rollback to one_write');
const KEEP = CompiledQuery.raw('release one_write');

interface Write {
  /** Does the work, and resolves with what to call once it is on disk. */
  run: (transaction: Queries) => Promise<() => void>;
  reject: (error: unknown) => void;
  since: number;
}

/**
 * Runs a write in a savepoint, so that its failure, such as a version conflict, does not undo the
 * others.
 */
async function runInSavepoint(transaction: Queries, { run, reject }: Write): Promise<() => void> {
  await transaction.executeQuery(MARK);
  const report = await run(transaction).catch(async (error: unknown) => {
    // After some errors, a full disk for one, SQLite has undone the whole transaction.
    await transaction.executeQuery(UNDO).catch(() => Promise.reject(error as Error));
    return () => reject(error);
  });
  await transaction.executeQuery(KEEP);
  return report;
}

/**
 * Commits the writes of one turn of the event loop together, so that they share one flush to disk.
 * None is reported before that flush.
 *
 * While another connection has the write lock, the writes wait in their order and the connection stays
 * free for reads.
 */
export class GroupCommit {
  #waiting: Write[] = [];
  #draining?: Promise<void>;

  constructor(private readonly queries: Queries) {}

  readonly write: Database['write'] = (work) =>
    new Promise((resolve, reject) => {
      this.#waiting.push({
        run: (transaction) => work(transaction).then((result) => () => resolve(result)),
        reject,
        since: performance.now(),
      });
      this.#draining ??= this.#drain();
    });

  /** Resolves once no write is left. */
  async idle(): Promise<void> {
    do await nextTurn().then(() => this.#draining);
    while (this.#draining);
  }

  async #drain(): Promise<void> {
    while (this.#waiting.length > 0) {
      await nextTurn();
      if ((await this.#flush()) === 'locked') await beforeAskingAgain();
    }
    this.#draining = undefined;
  }

  async #flush(): Promise<'settled' | 'locked'> {
    const group = this.#waiting.splice(0);
    const reports: (() => void)[] = [];
    try {
      await this.queries.transaction().execute(async (transaction) => {
        for (const write of group) reports.push(await runInSavepoint(transaction, write));
      });
      for (const report of reports) report();
    } catch (error) {
      // Only the transaction's start asks for the lock, so none of the work has run.
      if (hasCode(error, 'SQLITE_BUSY')) {
        this.#putBack(group, error);
        return 'locked';
      }
      for (const { reject } of group) reject(error);
    }
    return 'settled';
  }

  #putBack(group: Write[], cause: unknown): void {
    const stillWaiting: Write[] = [];
    for (const write of group) {
      if (isOverdue(write.since)) write.reject(lockedError(cause));
      else stillWaiting.push(write);
    }
    this.#waiting = stillWaiting.concat(this.#waiting);
  }
}
