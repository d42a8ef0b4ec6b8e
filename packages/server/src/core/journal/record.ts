import type { Inquiry } from '../gateway/calls.js';
import type { Payer } from '../gateway/payer.js';
import { newId } from '../ids.js';
import type { MerchantAccount } from '../merchant-account.js';
import type { CountChange } from '../store/count-store.js';
import type { Movement } from '../store/movement-store.js';
import type { Commit } from '../store/record-store.js';
import type { CheckoutColumns, RecordTable } from '../store/schema.js';
import type { Alert } from './alerts.js';
import type { Notice } from './notice.js';
import type { Operation } from './operation.js';

export interface StoredRecord {
  id: string;
  version: number;
  /** The latest version that a merchant could tell from the one before. */
  changedVersion?: number;
  status: string;
  origin: MerchantAccount;
  createdAt: number;
  updatedAt: number;
  operations: Operation[];
  notices?: Notice[];
  dismissedAlerts?: string[];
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
  /** What may cost the merchant money, whether dismissed or not. */
  alerts?(record: R): Alert[];
  /** What a gateway needs to find the record's calls. */
  purchase?(record: R): Pick<Inquiry, 'currency' | 'invoiceNumber' | 'token'>;
  /** Notes that PayPal has more to tell than the record holds. */
  markOutdated?(draft: R): void;
  /** New records of other kinds that must be stored with a change. */
  relatedRecords?(before: R | undefined, after: R, now: number): Commit[];
  /** Takes in who the gateway says has made the payment. */
  applyPayer?(draft: R, payment: Operation, payer: Payer): void;
  /** Unique keys that this record holds. A change that needs one held by another record fails. */
  claims?(record: R): string[];
  /** The status that a waiting request is told, where that can differ from the stored one. */
  watchedStatus?(record: R): string;
  /** What a change takes of counted claims, or gives back. A change that passes a limit fails. */
  counts?(before: R | undefined, after: R): CountChange[];
  /**
   * The money that a change moves. `now` is absent when a record of an earlier release is being
   * indexed.
   */
  movements?(before: R | undefined, after: R, now?: number): Movement[];
  /** The searched columns that only this kind's table has. */
  columns?(record: R): CheckoutColumns;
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
  origin: MerchantAccount,
  now: number,
): Omit<StoredRecord, 'status'> {
  return {
    id: newId(prefix, now),
    version: 0,
    origin,
    createdAt: now,
    updatedAt: now,
    operations: [],
  };
}

export function watchedStatusOf<R extends StoredRecord>(kind: RecordKind<R>, record: R): string {
  return kind.watchedStatus?.(record) ?? record.status;
}
