import { setImmediate as nextTurn } from 'node:timers/promises';
import { CompiledQuery } from 'kysely';
import pg from 'pg';
import { within } from '../time.js';
import { CHANNEL } from './postgres-listener.js';
import type { CheckoutChange, Queries } from './schema.js';

const MOST_AT_ONCE = 100;

/** The next statement waits this long for the one before it, whose connection may have gone silent. */
const MAX_WAIT_MS = 100;

/**
 * The SQLSTATEs of bad data, a duplicate key, a deadlock, a limit, a lock, a trigger or a damaged
 * row. After these nothing has been stored, and a single change may be the cause. 40003 is left
 * out: it means that the outcome is unknown.
 */
const ROLLED_BACK = /^(22|23|40(?!003)|54|55|P0|XX00[12])/;

const rowsOf = (table: string, parameter: string): string =>
  `json_populate_recordset(null::payflow_${table}, ${parameter})`;

const IS_SAVED = 'record_id in (select id from saved)';

/**
 * Skips a row that another writer has locked or changed, with all that belongs to it. Keys cannot
 * be skipped, so every server inserts them in the same order, which prevents deadlocks.
 */
const statementFor = (columns: string[]): string => `
  with free as (
    select id from payflow_checkouts where id = any($1) for update skip locked
  ), updated as (
    update payflow_checkouts old set ${columns.map((name) => `${name} = given.${name}`).join()}
    from ${rowsOf('checkouts', '$2')} given
    where old.id = any(array(select id from free)) and old.id = given.id
      and old.version = ($3::jsonb ->> given.id)::integer
    returning old.id
  ), inserted as (
    insert into payflow_checkouts select * from ${rowsOf('checkouts', '$4')} returning id
  ), saved as (
    select id from updated union all select id from inserted
  ), claims as (
    insert into payflow_keys select * from ${rowsOf('keys', '$5')} where ${IS_SAVED} order by key
  ), aliases as (
    insert into payflow_keys select * from ${rowsOf('keys', '$6')} where ${IS_SAVED} order by key
    on conflict do nothing
  ), movements as (
    insert into payflow_movements select * from ${rowsOf('movements', '$7')} where ${IS_SAVED}
  ), events as (
    insert into payflow_events select * from ${rowsOf('events', '$8')} where ${IS_SAVED} returning id
  ), deliveries as (
    insert into payflow_deliveries (event_id, receiver, status, attempts, due_at)
    select id, name, 'pending', 0, 0 from events, payflow_receivers
  )
  select id, case when id = any($9) then pg_notify('${CHANNEL}', $10::text || ' ' || id) end from saved`;

interface Waiting {
  change: CheckoutChange;
  resolve: (isStored: boolean) => void;
  reject: (error: unknown) => void;
}

interface Announcer {
  /** The name under which this instance announces changes. */
  name: () => string;
  /** A commit that got no answer may have changed the status of these records. */
  inDoubt: (ids: string[]) => void;
}

/** Stores the changes that wait in one statement, and so in one round trip and one flush to disk. */
export class SharedCommits {
  #waiting: Waiting[] = [];
  #isDraining = false;

  constructor(
    private readonly queries: Queries,
    private readonly announcer: Announcer,
  ) {}

  readonly add = (change: CheckoutChange): Promise<boolean> =>
    new Promise((resolve, reject) => {
      this.#waiting.push({ change, resolve, reject });
      if (!this.#isDraining) void this.#drain();
    });

  async #drain(): Promise<void> {
    this.#isDraining = true;
    while (this.#waiting.length > 0) {
      await nextTurn();
      await within(MAX_WAIT_MS, this.#store(this.#takeGroup()));
    }
    this.#isDraining = false;
  }

  /** A statement can change a row only once, so a second change to it waits for the next. */
  #takeGroup(): Waiting[] {
    const group = new Map<string, Waiting>();
    this.#waiting = this.#waiting.filter((waiting) => {
      const { id } = waiting.change.row;
      const mustWait = group.has(id) || group.size === MOST_AT_ONCE;
      if (!mustWait) group.set(id, waiting);
      return mustWait;
    });
    return [...group.values()];
  }

  async #store(group: Waiting[]): Promise<void> {
    const changes = group.map(({ change }) => change);
    const announced = changes.flatMap(({ row, statusChanged }) => (statusChanged ? row.id : []));
    try {
      const { rows } = await this.queries.executeQuery(this.#queryOf(changes, announced));
      const saved = new Set(rows.map(({ id }) => id));
      for (const { change, resolve } of group) resolve(saved.has(change.row.id));
    } catch (error) {
      if (error instanceof pg.DatabaseError && ROLLED_BACK.test(error.code ?? '')) {
        for (const { resolve } of group) resolve(false);
        return;
      }
      this.announcer.inDoubt(announced);
      for (const { reject } of group) reject(error);
    }
  }

  #queryOf(changes: CheckoutChange[], announced: string[]): CompiledQuery<{ id: string }> {
    const updates = changes.filter(({ replaces }) => replaces !== undefined);
    const lists = [
      updates.map(({ row }) => row),
      Object.fromEntries(updates.map(({ row, replaces }) => [row.id, replaces])),
      changes.flatMap(({ row, replaces }) => (replaces === undefined ? row : [])),
      changes.flatMap(({ claims }) => claims),
      changes.flatMap(({ aliases }) => aliases),
      changes.flatMap(({ movements }) => movements),
      changes.flatMap(({ events }) => events),
    ];
    const columns = Object.keys(changes[0]?.row ?? {}).filter((name) => name !== 'id');
    return CompiledQuery.raw(statementFor(columns), [
      updates.map(({ row }) => row.id),
      ...lists.map((list) => JSON.stringify(list)),
      announced,
      this.announcer.name(),
    ]);
  }
}
