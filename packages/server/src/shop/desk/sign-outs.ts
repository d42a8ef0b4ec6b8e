import { HOUR, type Core } from '../../core/index.js';

/** A row outlasts its session by this much, for a server whose clock is behind. */
const MARGIN = HOUR;

export interface Session {
  id: string;
  expiresAt: number;
}

type Tables = Record<'payflow_desk_sign_outs', { session_id: string; expires_at: number }>;

/**
 * The sessions that were ended before their time. Only a signed-in browser can add one, and each
 * new row clears out those whose cookies have expired.
 */
export class SignOuts {
  constructor(private readonly parts: Pick<Core, 'database' | 'now'>) {}

  async add({ id, expiresAt }: Session): Promise<void> {
    const { database, now } = this.parts;
    await database.write(async (transaction) => {
      const queries = transaction.withTables<Tables>();
      await queries
        .insertInto('payflow_desk_sign_outs')
        .values({ session_id: id, expires_at: expiresAt })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await queries
        .deleteFrom('payflow_desk_sign_outs')
        .where('expires_at', '<', now() - MARGIN)
        .execute();
    });
  }

  async has({ id }: Session): Promise<boolean> {
    const row = await this.parts.database.queries
      .withTables<Tables>()
      .selectFrom('payflow_desk_sign_outs')
      .select('session_id')
      .where('session_id', '=', id)
      .executeTakeFirst();
    return row !== undefined;
  }
}
