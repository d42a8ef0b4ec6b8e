import { sql, type RawBuilder } from 'kysely';
import { nameOfAccount, type MerchantAccount } from '../merchant-account.js';
import type { Database, EventRow, OriginRow } from './schema.js';

/** The row of `payflow_origins` that the first start writes. */
const FIRST = 'first';

/** The part of a database that one environment works on. A trial and a live shop can share a file. */
export class Scope {
  constructor(
    readonly env: MerchantAccount['env'],
    /** Format 1 did not say where its records were made. They take the first start's settings. */
    readonly format1: MerchantAccount,
    /** Every account that the database has been opened with. */
    readonly origins: MerchantAccount[],
  ) {}

  /** Whether a row is this environment's, by its `env` column. Rows of format 1 have none. */
  get isOurs(): RawBuilder<boolean> {
    return this.isOf(this.env);
  }

  isOf(env: string, column = 'env'): RawBuilder<boolean> {
    return sql<boolean>`coalesce(${sql.ref(column)}, ${this.format1.env}) = ${env}`;
  }

  /** An order paid on the simulator, or a key used there, must not count when live. */
  keyOf(name: string): string {
    return this.env === this.format1.env ? name : `${this.env}/${name}`;
  }

  /** A stored view of a record, with the fields that format 1 lacked. */
  completeView(kind: string, view: object): object {
    const { gateway, env } = this.format1;
    return { gateway, env, ...(kind === 'checkout' && { disputes: [] }), ...view };
  }

  completeEvent<Row extends EventRow>(row: Row): Row {
    if (row.env) return row;
    try {
      const event = JSON.parse(row.body) as { data: object };
      const data = this.completeView(row.type.replace(/\..*/, ''), event.data);
      return { ...row, body: JSON.stringify({ ...event, data }) };
    } catch {
      // Pass a damaged event on for its reader to report, so that it does not block the others.
      return row;
    }
  }
}

/** Records that the database is in use with these accounts, which all belong to `env`. */
export async function openScope(
  database: Database,
  env: MerchantAccount['env'],
  origins: MerchantAccount[],
): Promise<Scope> {
  const read = (): Promise<OriginRow[]> =>
    database.queries.selectFrom('payflow_origins').selectAll().execute();
  // Format 1 knew only Payflow. With no Payflow login, the account is left empty, and the first
  // start that has one fills it in.
  const payflow = origins.find(({ gateway }) => gateway === 'payflow') ?? {
    gateway: 'payflow',
    env,
    account: '',
  };
  const wanted = [
    { ...payflow, name: FIRST },
    ...origins.map((origin) => ({ ...origin, name: nameOfAccount(origin) })),
  ];
  let rows = await read();
  if (!wanted.every(({ name }) => rows.some((row) => row.name === name))) {
    await database.write(async (transaction) => {
      await transaction
        .insertInto('payflow_origins')
        .values(wanted)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await transaction
        .updateTable('payflow_origins')
        .set({ account: payflow.account })
        .where('account', '=', '')
        .where('env', '=', env)
        .execute();
    });
    rows = await read();
  }
  const originOf = ({ gateway, env, account }: MerchantAccount): MerchantAccount => ({
    gateway,
    env,
    account,
  });
  const first = rows.find((row) => row.name === FIRST) ?? payflow;
  return new Scope(env, originOf(first), rows.map(originOf));
}
