import { isId, newId } from '../ids.js';
import type { Commit } from '../store/record-store.js';
import type { KeyRow } from '../store/schema.js';
import { isoTime } from '../time.js';
import { alertFlagOf } from './alerts.js';
import { attentionOf, raisesAttention } from './attention.js';
import { changedVersionOf } from './precondition.js';
import {
  aliasKey,
  idempotencyClaim,
  watchedStatusOf,
  type RecordKind,
  type StoredRecord,
} from './record.js';

function without(keys: string[], others: string[]): string[] {
  return keys.filter((key) => !others.includes(key));
}

/** When the sweep must next look at the record, if ever. */
export function dueTimeOf<R extends StoredRecord>(kind: RecordKind<R>, record: R): number | null {
  const dueAt = Math.min(
    kind.index(record).deadline ?? Infinity,
    ...record.operations.map((operation) => operation.dueAt ?? Infinity),
  );
  return dueAt === Infinity ? null : dueAt;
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
  const { env } = draft.origin;
  const events: Commit['events'] = [];
  for (let previous = before; ;) {
    kind.settle(draft, previous, now);
    const names = kind.events(previous, draft);
    if (raisesAttention(previous, draft)) names.push('needs_attention');
    for (const type of names.map((name) => `${kind.name}.${name}`)) {
      // Events can overtake each other, and a receiver orders them by the record's version.
      if (events.length > 0) draft.version += 1;
      const id = newId('evt', now);
      const body = JSON.stringify({
        id,
        type,
        timestamp: isoTime(now),
        data: kind.view(draft),
      });
      events.push({ id, record_id: draft.id, type, env, body });
    }
    const next = kind.nextChange?.(draft, now);
    if (!next) break;
    previous = structuredClone(draft);
    next(draft);
  }
  draft.changedVersion = changedVersionOf(kind, before, draft);

  const row = {
    id: draft.id,
    version: draft.version,
    status: draft.status,
    env,
    reference: kind.index(draft).reference ?? null,
    needs_attention: attentionOf(draft).length > 0 ? (1 as const) : (0 as const),
    has_alerts: alertFlagOf(draft, kind.alerts?.(draft)),
    due_at: dueTimeOf(kind, draft),
    indexed: 1 as const,
    data: JSON.stringify(draft),
    ...kind.columns?.(draft),
  };
  const claimsOf = (record: R): string[] => [
    ...(kind.claims?.(record) ?? []),
    ...record.operations.flatMap(({ idempotency }) =>
      idempotency ? idempotencyClaim(idempotency.key) : [],
    ),
  ];
  const aliasesOf = (record: R): string[] =>
    kind.aliases(record).flatMap((alias) => (alias && isId(alias) ? aliasKey(kind, alias) : []));
  const toRow = (key: string): KeyRow => ({ key, record_id: draft.id });
  const held = before ? claimsOf(before) : [];
  const commit: Commit = {
    rows: [
      {
        table: kind.table,
        row,
        replaces: before?.version,
        statusChanged:
          before !== undefined && watchedStatusOf(kind, before) !== watchedStatusOf(kind, draft),
      },
    ],
    claims: without(claimsOf(draft), held).map(toRow),
    releases: without(held, claimsOf(draft)),
    aliases: without(aliasesOf(draft), before ? aliasesOf(before) : []).map(toRow),
    counts: kind.counts?.(before, draft) ?? [],
    movements: kind.movements?.(before, draft, now) ?? [],
    events,
  };
  for (const other of kind.relatedRecords?.(before, draft, now) ?? []) {
    commit.rows.push(...other.rows);
    commit.aliases.push(...other.aliases);
    commit.events.push(...other.events);
  }
  return commit;
}
