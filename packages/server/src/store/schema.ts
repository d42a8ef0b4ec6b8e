import type { Kysely } from 'kysely';
import type { Origin } from '../origin.js';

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
  /** When the sweep must next look at the record. */
  due_at: number | null;
  data: string;
}

/** What only checkouts are searched by. A row of format 1 has nulls here until it is indexed. */
export interface CheckoutColumns {
  invoice_number: string | null;
}

/** A name that at most one record may hold. */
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

export interface OriginRow extends Origin {
  name: string;
}

export interface Tables {
  payflow_origins: OriginRow;
  payflow_strays: { ppref: string; fingerprint: string; news: string; received_at: number };
  payflow_stock: { env: string; sku: string; sold: number };
  payflow_checkouts: RecordRow & Partial<CheckoutColumns>;
  payflow_agreements: RecordRow;
  payflow_profiles: RecordRow;
  payflow_keys: KeyRow;
  payflow_events: EventRow;
  payflow_receivers: { name: string };
  payflow_deliveries: DeliveryRow;
}

export type RecordTable = 'payflow_checkouts' | 'payflow_agreements' | 'payflow_profiles';

export type Queries = Kysely<Tables>;

/** What differs between SQLite and PostgreSQL. */
export interface Database {
  queries: Queries;
  /** Runs `work` atomically, and resolves once it is on disk. */
  write<T>(work: (transaction: Queries) => Promise<T>): Promise<T>;
  /** Tells other instances, when the transaction commits, that a record's status changed. */
  announce?(transaction: Queries, id: string): Promise<void>;
  /** Hears other instances' announcements. No id means that some may have been missed. */
  listen?(onChange: (id?: string) => void): Promise<void>;
  close(): Promise<void>;
}
