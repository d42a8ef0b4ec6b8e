import { z } from 'zod';
import type { Approval } from './approval.js';
import type { Exchange } from './gateway/exchanges.js';
import type { Fault, FaultRule } from './gateway/faults.js';
import type { LedgerEntry } from './ledger.js';

export const advanceSchema = z.number().nonnegative();

export const pageHeadersSchema = z.record(
  z.string().regex(/^[\w-]+$/),
  z.string().regex(/^[ -~]*$/, 'Expected one line of printable ASCII'),
);

/** What a test can read from the simulator and do to it. */
export interface Controls {
  /** Every accepted transaction, oldest first. */
  ledger: () => LedgerEntry[];
  /** The latest 10,000 requests to the gateway, oldest first. */
  exchanges: () => Exchange[];
  /** Approves as the buyer would, and returns the URL that the buyer is sent back to. */
  approve: (tokenOrApprovalUrl: string, approval?: Approval) => string;
  /** Returns the URL that a buyer who cancels is sent back to. */
  cancel: (tokenOrApprovalUrl: string) => string;
  /** Queues a fault, or installs a rule that stays until `clearFaults()`. */
  script: (fault: Fault | FaultRule) => void;
  clearFaults: () => void;
  /** Replaces the extra headers of the approval page. */
  setPageHeaders: (headers: Record<string, string>) => void;
  /** The simulator's time, in milliseconds since 1970. */
  now: () => number;
  advanceClock: (ms: number) => void;
}
