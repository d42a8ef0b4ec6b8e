import type { BillingRecords } from '../../billing/notifications.js';
import type { CheckoutRepository } from '../../checkouts/repository.js';
import { timeOfId } from '../../ids.js';
import { ANSWER_WAIT, type Operation } from '../../journal/operation.js';
import type { StoredRecord } from '../../journal/record.js';
import type { Repository } from '../../journal/repository.js';
import { MAX_TIME_IN_DOUBT } from '../../journal/timetable.js';
import type { BacklogStore } from '../../store/backlog-store.js';
import { SECOND, type Clock } from '../../time.js';

/** What the database says is unfinished. Every server that shares it reads the same. */
export interface Backlog {
  records: { kind: string; callsInDoubt: number; needingAttention: number }[];
  /** `seconds` is 0 where there is no such event. */
  oldestEvents: { receiver: string; status: string; seconds: number }[];
}

export interface BacklogParts extends BillingRecords {
  checkouts: CheckoutRepository;
  backlog: BacklogStore;
  now: Clock;
}

/** A call that is still queued, or was only just sent, does not count as in doubt. */
function isOverdue({ status, sends, createdAt }: Operation, now: number): boolean {
  if (status === 'unknown') return true;
  return status === 'processing' && sends > 0 && now - createdAt >= ANSWER_WAIT;
}

async function readRecords<R extends StoredRecord>(
  backlog: BacklogStore,
  records: Repository<R>,
  now: number,
): Promise<Backlog['records'][number]> {
  const { name, table } = records.kind;
  // A call in doubt either needs attention already or is due within this time, so the query finds
  // them all.
  const rows = await backlog.listUrgent(table, now + MAX_TIME_IN_DOUBT, ['processing', 'unknown']);
  const inDoubt = rows.flatMap((row) => {
    try {
      return records.parse(row).operations.filter((operation) => isOverdue(operation, now));
    } catch {
      // The sweep names a damaged row in the log. It must not take the other figures with it.
      return [];
    }
  });
  const needingAttention = await backlog.countNeedingAttention(table);
  return { kind: name, callsInDoubt: inDoubt.length, needingAttention };
}

/** Only this server's own `receivers` count: one that has been removed never takes its events. */
export async function readBacklog(parts: BacklogParts, receivers: string[]): Promise<Backlog> {
  const now = parts.now();
  // One query at a time, so that a scrape takes no more than one connection from the buyers.
  const records = [
    await readRecords(parts.backlog, parts.checkouts, now),
    await readRecords(parts.backlog, parts.agreements, now),
    await readRecords(parts.backlog, parts.profiles, now),
  ];
  const oldestEvents = [];
  for (const receiver of receivers) {
    for (const status of ['pending', 'failed'] as const) {
      const id = await parts.backlog.oldestUndelivered(receiver, status);
      const seconds = id === undefined ? 0 : Math.max(0, now - timeOfId(id)) / SECOND;
      oldestEvents.push({ receiver, status, seconds });
    }
  }
  return { records, oldestEvents };
}
