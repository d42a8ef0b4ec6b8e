import { newId } from '../ids.js';
import type { Commit } from '../store/record-store.js';
import type { RecordTable } from '../store/schema.js';
import { isoTime } from '../time.js';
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
  /** The types of the events that a step gives rise to. */
  events(before: R | undefined, after: R): string[];
  /** The record as the merchant sees it. */
  view(record: R): object;
  /** Names that this record holds, and that no other may. */
  keys(record: R): string[];
  /** What the store searches by. `deadline` is when time alone will next change the record. */
  index(record: R): { reference?: string; needsAttention: boolean; deadline?: number };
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
    for (const type of kind.events(previous, draft)) {
      const id = newId('evt', now);
      const body = JSON.stringify({ id, type, timestamp: isoTime(now), data: kind.view(draft) });
      events.push({ id, record_id: draft.id, type, body });
    }
    const next = kind.nextChange?.(draft, now);
    if (!next) break;
    previous = structuredClone(draft);
    next(draft);
  }

  const { reference, needsAttention, deadline } = kind.index(draft);
  const dueAt = Math.min(
    deadline ?? Infinity,
    ...draft.operations.map((operation) => operation.dueAt ?? Infinity),
  );
  const row = {
    id: draft.id,
    version: draft.version,
    status: draft.status,
    reference: reference ?? null,
    needs_attention: needsAttention ? (1 as const) : (0 as const),
    due_at: dueAt === Infinity ? null : dueAt,
    data: JSON.stringify(draft),
  };
  const [held, wanted] = [before ? kind.keys(before) : [], kind.keys(draft)];
  return {
    rows: [
      {
        table: kind.table,
        row,
        statusChanged: before !== undefined && before.status !== draft.status,
      },
    ],
    claims: wanted
      .filter((key) => !held.includes(key))
      .map((key) => ({ key, record_id: draft.id })),
    releases: held.filter((key) => !wanted.includes(key)),
    events,
  };
}
