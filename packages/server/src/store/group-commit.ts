import { CompiledQuery } from 'kysely';
import type { Database, Queries } from './schema.js';

const MARK = CompiledQuery.raw('savepoint one_write');
const UNDO = CompiledQuery.raw('rollback to one_write');
const KEEP = CompiledQuery.raw('release one_write');

interface Write {
  /** Does the work, and resolves with what to call once it is on disk. */
  run: (transaction: Queries) => Promise<() => void>;
  reject: (error: unknown) => void;
}

/** A write that fails, as the loser of a race does, is undone alone. */
async function runApart(transaction: Queries, { run, reject }: Write): Promise<() => void> {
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
 * The driver is synchronous, so a group runs to its end before any other callback. Two connections in
 * one process rely on that: one would block the thread while it waited for the other's lock.
 */
export class GroupCommit {
  #waiting: Write[] = [];

  constructor(private readonly queries: Queries) {}

  readonly write: Database['write'] = (work) =>
    new Promise((resolve, reject) => {
      if (this.#waiting.length === 0) setImmediate(() => void this.#flush());
      this.#waiting.push({
        run: (transaction) => work(transaction).then((result) => () => resolve(result)),
        reject,
      });
    });

  async #flush(): Promise<void> {
    const group = this.#waiting.splice(0);
    try {
      const reports: (() => void)[] = [];
      await this.queries.transaction().execute(async (transaction) => {
        for (const write of group) reports.push(await runApart(transaction, write));
      });
      for (const report of reports) report();
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }
}
