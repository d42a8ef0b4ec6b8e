import type { Kysely } from 'kysely';
import type { MerchantAccount } from '../merchant-account.js';
import type { Currency } from '../money.js';

/** A record is one JSON document. The other columns repeat the parts of it that are searched. */
export interface RecordRow {
  id: string;
  /** Rises with each change: the "compare" of compare-and-set. */
  version: number;
  status: string;
  /** Null in a row of format 1. */
  env: string | null;
  reference: string | null;
  needs_attention: 0 | 1;
  /** 0 in an old row that has yet to be looked at. */
  has_alerts: 0 | 1 | null;
  /** When the sweep must next look at the record. */
  due_at: number | null;
  /** Null in a row of format 1, until its other columns and its movements have been filled in. */
  indexed: 1 | null;
  data: string;
}

export type StoredRow = Pick<RecordRow, 'id' | 'version' | 'data'>;

/** What only checkouts are searched by. A flag is 1 or null, so that its index holds only the 1s. */
export interface CheckoutColumns {
  invoice_number: string;
  email: string | null;
  disputed: 1 | null;
  to_ship: 1 | null;
  hold_ends_at: number | null;
  /** JSON arrays, which triggers copy into `payflow_words`. Null until an old row is indexed. */
  name_words: string;
  pnrefs: string;
}

/** Money that came or went. Only its fee is ever changed: what is undone gets a row of its own. */
export interface MovementRow {
  /** Sorts by `at`. */
  id: string;
  /** When we learnt of it. */
  at: number;
  /** Null for a record of format 1. */
  env: string | null;
  record_id: string;
  /** The operation, or the scheduled payment. */
  source: string;
  /** The operation's type, or `subscription`. */
  type: string;
  currency: Currency;
  /** Both are negative where money left the shop. */
  gross: number;
  fee: number;
}

/** A unique key, which at most one record may hold. */
export interface KeyRow {
  key: string;
  record_id: string;
  /** For an idempotency key: the first final answer, as JSON. */
  answer?: string | null;
}

export interface EventRow {
  id: string;
  record_id: string;
  type: string;
  /** Null in a row of format 1. */
  env: string | null;
  /** The JSON that is delivered, byte for byte. */
  body: string;
}

export interface DeliveryRow {
  event_id: string;
  receiver: string;
  status: 'pending' | 'delivered' | 'failed';
  attempts: number;
  /** The first attempt of this round of retries. */
  started_at: number | null;
  due_at: number | null;
  last_error: string | null;
}

export interface OriginRow extends MerchantAccount {
  name: string;
}

export interface Tables {
  payflow_origins: OriginRow;
  payflow_strays: { ppref: string; fingerprint: string; news: string; received_at: number };
  payflow_movements: MovementRow;
  payflow_counts: { env: string; key: string; taken: number };
  payflow_checkouts: RecordRow & Partial<CheckoutColumns>;
  payflow_words: { word: string; id: string; name_words: string };
  payflow_agreements: RecordRow;
  payflow_profiles: RecordRow;
  payflow_keys: KeyRow;
  payflow_events: EventRow;
  payflow_receivers: { name: string };
  payflow_deliveries: DeliveryRow;
}

export type RecordTable = 'payflow_checkouts' | 'payflow_agreements' | 'payflow_profiles';

export type Queries = Kysely<Tables>;

/** The commonest commit: one checkout, and new rows that belong to it. */
export interface CheckoutChange {
  row: RecordRow;
  replaces?: number;
  statusChanged: boolean;
  claims: KeyRow[];
  aliases: KeyRow[];
  movements: MovementRow[];
  events: EventRow[];
}

/** What differs between SQLite and PostgreSQL. */
export interface Database {
  queries: Queries;
  /** Runs `work` atomically, and resolves once it is on disk. */
  write<T>(work: (transaction: Queries) => Promise<T>): Promise<T>;
  /** Stores and announces a change along with others. After `false` none of it is stored, and `write` will tell why. */
  share?(change: CheckoutChange): Promise<boolean>;
  /** Tells other instances, when the transaction commits, that a record's status changed. */
  announce?(transaction: Queries, id: string): Promise<void>;
  /**
   * Subscribes to other instances' announcements. A call with no id means that some may have been
   * missed.
   */
  listen?(onChange: (id?: string) => void): Promise<void>;
  close(): Promise<void>;
}
