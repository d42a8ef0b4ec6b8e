import { newId } from '../ids.js';
import type { Commit } from '../store/record-store.js';
import type { KeyRow, RecordTable } from '../store/schema.js';
import { isoTime } from '../time.js';
import { attentionOf, raisesAttention } from './attention.js';
import type { Operation } from './operation.js';

export interface StoredRecord {
  id: string;
  version: number;
  status: string;
  createdAt: number;
  updatedAt: number;
  operations: Operation[];
}

/** Edits a copy of a record. It runs again if another writer gets in first, so it does nothing else. */
export type Change<R> = (draft: R) => void;

/** The rules of one kind of record. They run on every change, so no caller can forget one. */
export interface RecordKind<R extends StoredRecord> {
  name: string;
  prefix: string;
  table: RecordTable;
  /** Brings the status in line with the operations, and throws if that step is not allowed. */
  settle(draft: R, before: R | undefined, now: number): void;
  /** A further change that has become possible. It is stored in the same transaction. */
  nextChange?(record: R, now: number): Change<R> | undefined;
  /** The events that a step gives rise to, without the kind's name. */
  events(before: R | undefined, after: R): string[];
  /** The record as the merchant sees it. */
  view(record: R): object;
  /** New records of other kinds that must be stored with a change. */
  offspring?(before: R | undefined, after: R, now: number): Commit[];
  /** Names that this record holds. A change that needs one held by another record fails. */
  claims?(record: R): string[];
  /** PayPal's ids for this record, by which `findByAlias` finds it. */
  aliases(record: R): (string | undefined)[];
  /** What the store searches by. `deadline` is when time alone will next change the record. */
  index(record: R): { reference?: string; deadline?: number };
}

export function idempotencyClaim(key: string): string {
  return `idempotency:${key}`;
}

export function aliasKey({ name }: { name: string }, alias: string): string {
  return `${name}:${alias}`;
}

export function newRecord(
  { prefix }: { prefix: string },
  now: number,
): Omit<StoredRecord, 'status'> {
  return { id: newId(prefix, now), version: 0, createdAt: now, updatedAt: now, operations: [] };
}

function without(keys: string[], others: string[]): string[] {
  return keys.filter((key) => !others.includes(key));
}

/** Finishes `draft` by the rules of its kind, and lists all that must be stored with it. */
export function planCommit<R extends StoredRecord>(
  kind: RecordKind<R>,
  before: R | undefined,
  draft: R,
  now: number,
): Commit {
  draft.version = (before?.version ?? 0) + 1;
  draft.updatedAt = now;
  const events: Commit['events'] = [];
  for (let previous = before; ;) {
    kind.settle(draft, previous, now);
    const names = kind.events(previous, draft);
    if (raisesAttention(previous, draft)) names.push('needs_attention');
    for (const type of names.map((name) => `${kind.name}.${name}`)) {
      const id = newId('evt', now);
      const body = JSON.stringify({ id, type, timestamp: isoTime(now), data: kind.view(draft) });
      events.push({ id, record_id: draft.id, type, body });
    }
    const next = kind.nextChange?.(draft, now);
    if (!next) break;
    previous = structuredClone(draft);
    next(draft);
  }

  const { reference, deadline } = kind.index(draft);
  const dueAt = Math.min(
    deadline ?? Infinity,
    ...draft.operations.map((operation) => operation.dueAt ?? Infinity),
  );
  const row = {
    id: draft.id,
    version: draft.version,
    status: draft.status,
    reference: reference ?? null,
    needs_attention: attentionOf(draft).length > 0 ? (1 as const) : (0 as const),
    due_at: dueAt === Infinity ? null : dueAt,
    data: JSON.stringify(draft),
  };
  const claimsOf = (record: R): string[] => [
    ...(kind.claims?.(record) ?? []),
    ...record.operations.flatMap(({ idempotency }) =>
      idempotency ? idempotencyClaim(idempotency.key) : [],
    ),
  ];
  const aliasesOf = (record: R): string[] =>
    kind.aliases(record).flatMap((alias) => (alias ? aliasKey(kind, alias) : []));
  const toRow = (key: string): KeyRow => ({ key, record_id: draft.id });
  const held = before ? claimsOf(before) : [];
  const commit: Commit = {
    rows: [
      {
        table: kind.table,
        row,
        statusChanged: before !== undefined && before.status !== draft.status,
      },
    ],
    claims: without(claimsOf(draft), held).map(toRow),
    releases: without(held, claimsOf(draft)),
    aliases: without(aliasesOf(draft), before ? aliasesOf(before) : []).map(toRow),
    events,
  };
  for (const other of kind.offspring?.(before, draft, now) ?? []) {
    commit.rows.push(...other.rows);
    commit.aliases.push(...other.aliases);
    commit.events.push(...other.events);
  }
  return commit;
}
